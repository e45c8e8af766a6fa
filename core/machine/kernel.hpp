// What the rest of the kernel asks of the machine. For messages, commands, events and saved state
// the kernel uses the SDK, as a module would.
#pragma once

#include <chrono>
#include <functional>
#include <string_view>

namespace alcides::machine {

// Loads the module for a device type that none provides yet. Throws if there is no such module.
void load_device_module(std::string_view type);

// Tells the observers of AlcMachineTable, and resets the channel subsystem. Under a cpu::Pause.
void reset_subsystem();

// The factor of the -t flag, by which `runtest` stretches its time limit.
double test_time_factor();

// For a running command: lets other commands run until `done` is true or the time is up.
bool wait_unlocked(std::chrono::nanoseconds limit, const std::function<bool()>& done);

} // namespace alcides::machine
