// The HTTP server's statements.
#include "desk.hpp"
#include "routes.hpp"
#include "site.hpp"

#include <alcides/commands.hpp>
#include <alcides/module.hpp>

namespace alcides::http {
namespace {

struct Settings {
    net::Endpoint endpoint = net::Endpoint::parse("8081", net::loopback);
    bool loopback_for_safety = true;
    std::string credentials;
};

Settings settings;
bool wanted = false;
std::optional<Server> server;

void report() {
    if (!server) {
        log("HHC61021I", "The HTTP server is stopped");
        return;
    }
    log("HHC61020I", "HTTP server listening on http://{}/{}", server->endpoint().text(),
        settings.loopback_for_safety
            ? ", for this host alone, since neither AUTH nor a host is given"
            : "");
}

void stop() {
    on_event_loop([] { server.reset(); });
}

void start_if_wanted() {
    if (wanted && !server) {
        on_event_loop([] {
            server.emplace(settings.endpoint,
                           site_with({settings.credentials, settings.endpoint.host}));
        });
        report();
    }
}

// PORT [NOAUTH | AUTH USER PASSWORD], from operand `first` on. No failure quotes what follows the
// port, since it may be a password.
void set_port(const Arguments& arguments, size_t first) {
    const std::string_view port = arguments.required(first, "the port");
    const std::string_view mode = arguments[first + 1];
    const bool with_password = same_word(mode, "auth");
    if (with_password ? arguments.size() != first + 4
                      : !mode.empty() && !same_word(mode, "noauth")) {
        fail("after the port comes NOAUTH, or AUTH with a user and a password");
    }
    settings = {net::Endpoint::parse(port, with_password ? net::every_interface : net::loopback),
                !with_password && port.rfind(':') + 1 <= 1,
                with_password ? fmt::format("{}:{}", arguments[first + 2], arguments[first + 3])
                              : ""};
    stop();
}

void note_root(const Arguments& /*arguments*/) {
    log("HHC61022I", "The HTTP root is not used, since the web console is built in");
}

// START comes into effect once the configuration has been read, so that it may precede PORT.
void start_soon() {
    wanted = true;
    call_in_control<start_if_wanted>();
}

void http(const Arguments& arguments) {
    enum Action : uint8_t { port, root, start, end };
    if (arguments.empty()) {
        report();
        return;
    }
    switch (choose("action", arguments[0], {"PORT", "ROOT", "START", "STOP"})) {
    case port:
        set_port(arguments, 1);
        call_in_control<start_if_wanted>();
        break;
    case root: note_root(arguments); break;
    case start: start_soon(); break;
    default:
        wanted = false;
        stop();
        report();
    }
}

void httpport(const Arguments& arguments) {
    set_port(arguments, 0);
    start_soon();
}

constexpr Command commands[] = {
    {"http", as_statement, http, "[PORT [HOST:]PORT [NOAUTH | AUTH USER PASSWORD] | START | STOP]",
     "Set up, start or stop the web console and its API\n"
     "Whoever reaches it owns the machine. So without AUTH or a HOST it is on the loopback\n"
     "address. The port is 8081 unless it is set."},
    {"httpport", as_statement, httpport, "[HOST:]PORT [NOAUTH | AUTH USER PASSWORD]",
     "The same as http port and http start"},
    {"httproot", as_statement, note_root, "FOLDER", "Not used: the web console is built in"},
};

void register_server() {
    add_commands(commands);
    desk::open();
}

void end_server() {
    stop();
    desk::close();
    remove_decks();
}

} // namespace

ALCIDES_MODULE(.name = "http", .summary = "The web console and the HTTP API",
               .registration = register_server, .resolver = find_console_port, .final = end_server);

} // namespace alcides::http
