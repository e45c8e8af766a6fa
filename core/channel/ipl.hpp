// Initial program loading from a device, and the reset keys.
#pragma once

namespace alcides::channel {

void add_ipl_commands();

// Gives up an IPL that is still waiting for its device. Needs the lock.
void abandon_ipl();

// After that, and outside any cpu::Pause.
void await_abandoned_ipl();

} // namespace alcides::channel
