#include "core/machine/terminal.hpp"

#include "core/machine/module.hpp"
#include "core/machine/shutdown.hpp"

#include <alcides/messages.hpp>

#include <atomic>

namespace alcides::machine {
namespace {

std::atomic<AlcModule*> holder = nullptr;
std::atomic<bool> holder_shows_log = false;

bool take(AlcModule* owner) {
    AlcModule* nobody = nullptr;
    return holder.compare_exchange_strong(nobody, owner);
}

} // namespace

AlcResult take_terminal(AlcModule* owner, bool with_log) {
    return guarded([&] {
        if (!take(owner)) {
            fail("the terminal is in use by {}",
                 holder == self ? "the line-mode console" : holder.load()->name);
        }
        holder_shows_log = with_log;
    });
}

void release_terminal(AlcModule* owner) {
    if (holder == owner) {
        holder_shows_log = false;
        holder = nullptr;
    }
}

bool terminal_is_taken() { return holder != nullptr; }
bool log_is_on_panel() { return holder_shows_log; }

bool take_terminal_for_commands() {
    while (!take(self)) {
        if (!sleep_for(std::chrono::milliseconds{250})) {
            return false;
        }
    }
    return true;
}

} // namespace alcides::machine
