#include "core/machine/scripts.hpp"

#include "core/machine/command_line.hpp"
#include "core/machine/line_reader.hpp"
#include "core/machine/requests.hpp"
#include "core/machine/shutdown.hpp"
#include "core/machine/terminal.hpp"

#include <alcides/commands.hpp>

#include <condition_variable>
#include <fcntl.h>
#include <list>
#include <mutex>
#include <thread>

namespace alcides::machine {
namespace {

constexpr unsigned deepest_script = 16;
constexpr size_t most_scripts = 64;
constexpr double longest_pause = 86'400;

struct Script {
    LineReader lines;
    Origin origin;
    std::thread thread{};
    bool done = false;
};

std::mutex mutex;
std::condition_variable changed;
std::list<Script> scripts;
bool serving = false;

void run_lines(LineReader& lines, Origin origin, bool with_places = true) {
    const AlcResult result = guarded([&] {
        while (const auto line = lines.next()) {
            if (shutdown_requested()) {
                return;
            }
            origin.place = with_places ? lines.where() : "";
            execute(*line, origin);
        }
    });
    if (result != ALC_OK) {
        log("HHC50010E", "{}", host->messages->last_failure());
    }
}

// Under the mutex.
void launch(Script& script) {
    script.thread = std::thread{[&script] {
        run_lines(script.lines, script.origin);
        const std::scoped_lock lock{mutex};
        script.done = true;
        changed.notify_all();
    }};
}

// Under the mutex.
void reap_scripts() {
    scripts.remove_if([](Script& script) {
        if (script.done) {
            script.thread.join();
        }
        return script.done;
    });
}

void wait_for_scripts() {
    std::unique_lock lock{mutex};
    changed.wait(lock, [] {
        reap_scripts();
        return scripts.empty();
    });
}

Origin inside_script() {
    Origin origin = current_origin();
    origin.verbatim = false;
    if (++origin.script_depth > deepest_script) {
        fail("scripts are nested more than {} deep", deepest_script);
    }
    return origin;
}

// Piped input counts as a script, so that a `script` in it ends before the next line.
void run_console(Console kind) {
    const bool is_terminal = isatty(STDIN_FILENO) != 0;
    if (kind == Console::none || (is_terminal && !take_terminal_for_commands())) {
        return;
    }
    LineReader lines{"standard input", Descriptor{fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)}};
    run_lines(lines, {.place = "", .script_depth = is_terminal ? 0U : 1U}, !is_terminal);
    if (kind == Console::ends_machine) {
        wait_for_scripts();
        request_shutdown();
    }
}

void script(const Arguments& arguments) {
    const bool has_ampersand = arguments[arguments.size() - 1] == "&";
    const size_t count = arguments.size() - (has_ampersand ? 1 : 0);
    if (count == 0) {
        fail("the file is missing");
    }
    for (size_t index = 0; index < count; ++index) {
        const std::string path = locate_file(arguments[index]);
        if (!file_exists(path)) {
            log("HHC01405E", "Script file {} not found", path);
        }
        if (has_ampersand || current_origin().script_depth == 0) {
            start_script(path);
        } else {
            const Origin origin = inside_script();
            LineReader lines{path};
            const Unlocked unlocked;
            run_lines(lines, origin);
        }
    }
}

void pause(const Arguments& arguments) {
    arguments.allow_at_most(1);
    const std::string_view word = arguments.required(0, "the number of seconds");
    double seconds = -1;
    if (std::from_chars(word.begin(), word.end(), seconds).ptr != word.end() ||
        !(seconds >= 0 && seconds <= longest_pause)) {
        fail("the time must be from 0 to {} seconds, not '{}'", longest_pause, word);
    }
    const Unlocked unlocked;
    sleep_for(std::chrono::ceil<std::chrono::nanoseconds>(std::chrono::duration<double>{seconds}));
}

constexpr Command commands[] = {
    {"script", as_command, script, "FILE... [&]",
     "Run the commands in a file\n"
     "Inside a script it ends before the next line, unless & follows. Elsewhere it runs in the "
     "background."},
    {"pause", as_command, pause, "SECONDS", "Make a script wait"},
};

} // namespace

void submit(const char* line) {
    if (!request(nullptr, line, 0, 0)) {
        log("HHC50011E", "Too many commands are waiting, so one is dropped");
    }
}

void start_script(const std::string& path) {
    if (shutdown_requested()) {
        return;
    }
    Script script{LineReader{path}, inside_script()};
    const std::scoped_lock lock{mutex};
    reap_scripts();
    if (scripts.size() == most_scripts) {
        fail("{} scripts are running already", most_scripts);
    }
    scripts.push_back(std::move(script));
    if (serving) {
        launch(scripts.back());
    }
}

void serve_until_shutdown(Console kind) {
    {
        const std::scoped_lock lock{mutex};
        serving = true;
        for (Script& script : scripts) {
            launch(script);
        }
    }
    const RequestService requests;
    std::thread console{run_console, kind};
    wait_for_shutdown();
    {
        const CommandLock no_script_starts_later;
        const std::scoped_lock lock{mutex};
        serving = false;
        changed.notify_all();
    }
    console.join();
    wait_for_scripts();
}

void add_script_commands() { add_commands(commands); }

} // namespace alcides::machine
