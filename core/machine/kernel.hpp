// What the rest of the kernel asks of the machine. For messages, commands, events and saved state
// the kernel uses the SDK, as a module would.
#pragma once

#include <string_view>

namespace alcides::machine {

// Loads the module for a device type that none provides yet. Throws if there is no such module.
void load_device_module(std::string_view type);

// Tells the observers of AlcMachineTable, and resets the channel subsystem. Under a cpu::Pause.
void reset_subsystem();

} // namespace alcides::machine
