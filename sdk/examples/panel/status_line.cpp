// A panel. It takes the terminal from the line-mode console, shows the log with its errors in red,
// and keeps the state of the first CPU in the top line.
//
//     alcides -l status-line
#include <alcides/events.hpp>
#include <alcides/messages.hpp>
#include <alcides/module.hpp>
#include <alcides/operations.hpp>

#include <cstdio>
#include <mutex>
#include <unistd.h>
#include <utility>

namespace {

using namespace alcides;
using namespace std::chrono_literals;

constexpr auto refresh_interval = 100ms;
constexpr size_t longest_backlog = size_t{1} << 20;

std::mutex mutex;
std::string unshown;

std::string typed;
std::optional<Watch> keyboard;
std::optional<Timer> refresher;

// On any thread, a CPU's too, so it leaves the drawing to the event loop.
void note_line(std::string_view line, uint64_t /*request*/) {
    const bool is_error = line.substr(0, line.find(' ')).ends_with('E');
    const std::scoped_lock lock{mutex};
    if (unshown.size() < longest_backlog) {
        unshown += fmt::format("{}{}\033[m\n", is_error ? "\033[31m" : "", line);
    }
}

void refresh() {
    constexpr const char* states[] = {"offline", "stopped", "waiting", "running"};
    std::unique_lock lock{mutex};
    const std::string lines = std::exchange(unshown, {});
    lock.unlock();
    // The cursor is saved around the top line, so that typing is not disturbed.
    fmt::print("{}\0337\033[H\033[7m CPU 00 is {}\033[K\033[m\0338", lines,
               states[host->machine->cpu_state(0)]);
    std::fflush(stdout);
    refresher->arm(refresh_interval);
}

void read_keyboard(uint32_t /*ready*/) {
    char key = 0;
    if (read(STDIN_FILENO, &key, 1) != 1) {
        keyboard->set_interest(0);
    } else if (key == '\n') {
        request(std::exchange(typed, {}), ALC_FROM_OPERATOR);
    } else {
        typed += key;
    }
}

void open_panel() {
    check(operations().take_terminal(self, true));
    on_logged<note_line>();
    on_event_loop([] {
        keyboard.emplace(STDIN_FILENO, ALC_READABLE, read_keyboard);
        refresher.emplace(refresh).arm(refresh_interval);
    });
}

// Unloading withdraws the watch, the timer and the listener, and gives the terminal back.

} // namespace

ALCIDES_MODULE(.name = "status-line", .summary = "A panel with a status line",
               .registration = open_panel);
