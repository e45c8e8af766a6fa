// What an instruction has done for it while no CPU is inside an instruction. It starts over once
// the work is done, so it must call these before it changes anything.
#pragma once

#include <alcides/fast/cpu.hpp>

#include <span>
#include <string_view>

namespace alcides::diagnose {

struct Device {
    uint16_t number;
    uint16_t subchannel;
    uint16_t type; // its digits, as in Sense ID
    bool busy;
};

// For the registration section.
void add_errands();

// The results are good until the instruction ends.

// Returns the lines that the command logged.
std::string_view run_command(Cpu& cpu, const char* line, bool echo);

// Those of the first subchannel set.
std::span<const Device> list_devices(Cpu& cpu);

} // namespace alcides::diagnose
