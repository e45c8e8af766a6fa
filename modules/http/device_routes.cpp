// Cards in, and paper out.
#include "routes.hpp"

#include "status/text.hpp"

#include <alcides/words.hpp>

#include <algorithm>
#include <cerrno>
#include <cstdlib>

#include <fcntl.h>
#include <sys/stat.h>

namespace alcides::http {
namespace {

// A reader opens its deck when the guest gets to it, so uploads stay until the module goes.
std::vector<std::string> decks;

const status::Device& named_device(const Request& request, const status::Snapshot& machine,
                                   std::string_view device_class) {
    const std::string name = request.parameter("device");
    const auto device =
        std::find_if(machine.devices.begin(), machine.devices.end(), [&](const auto& each) {
            return same_word(each.name(), name) && each.device_class == device_class;
        });
    if (device == machine.devices.end()) {
        fail("there is no device '{}' of the class {}", name, device_class);
    }
    return *device;
}

std::string save_deck(std::string_view cards) {
    const char* const folder = std::getenv("TMPDIR");
    std::string path = fmt::format("{}/alcides-deck-XXXXXX", folder != nullptr ? folder : "/tmp");
    const net::Descriptor file(mkostemp(path.data(), O_CLOEXEC));
    if (file) {
        decks.push_back(path);
    }
    if (!file ||
        write(file.number(), cards.data(), cards.size()) != static_cast<ssize_t>(cards.size())) {
        fail("cannot save the deck as {}: {}", path, std::strerror(errno));
    }
    return path;
}

void submit_deck(const ExchangePointer& exchange) {
    with_snapshot(exchange, [=](const status::Snapshot& machine) {
        const std::string reader = named_device(exchange->request(), machine, "RDR").name();
        const std::string path = save_deck(exchange->request().body);
        run_and_respond(exchange, fmt::format("devinit {} \"{}\" eof", reader, path), ALC_VERBATIM);
    });
}

// A printer's description is its file, and then its options.
std::string file_of(const status::Device& printer) {
    const std::string& text = printer.description;
    for (size_t end = text.size(); end != std::string::npos && end != 0;
         end = text.rfind(' ', end - 1)) {
        struct stat found {};
        if (std::string path = text.substr(0, end);
            stat(path.c_str(), &found) == 0 && S_ISREG(found.st_mode)) {
            return path;
        }
    }
    fail("printer {} does not print to a file", printer.name());
}

std::string end_of_file(const std::string& path) {
    constexpr off_t most_bytes = 1 << 20;
    const net::Descriptor file(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
    const off_t start = std::max<off_t>(lseek(file.number(), 0, SEEK_END) - most_bytes, 0);
    std::string text(most_bytes, '\0');
    const ssize_t size = pread(file.number(), text.data(), text.size(), start);
    if (size < 0) {
        fail("cannot read {}", path);
    }
    text.resize(static_cast<size_t>(size));
    return text;
}

void show_printout(const ExchangePointer& exchange) {
    with_snapshot(exchange, [=](const status::Snapshot& machine) {
        const status::Device& printer = named_device(exchange->request(), machine, "PRT");
        exchange->respond({status::as_utf8(end_of_file(file_of(printer)))});
    });
}

constexpr Route routes[] = {
    {"POST", "/api/deck", submit_deck},
    {"GET", "/api/printout", show_printout},
};

} // namespace

std::span<const Route> device_routes() { return routes; }

void remove_decks() {
    for (const std::string& path : std::exchange(decks, {})) {
        unlink(path.c_str());
    }
}

} // namespace alcides::http
