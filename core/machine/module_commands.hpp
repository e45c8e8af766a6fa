// MODPATH, ldmod, rmmod, swapmod, lsmod and lsdep.
#pragma once

namespace alcides::machine {

void add_module_commands();

} // namespace alcides::machine
