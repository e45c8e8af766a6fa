// A CPU's registers as GDB sees them: those of z/Architecture, whatever the mode.
#pragma once

#include <alcides/abi/operations.h>

#include <span>
#include <string>
#include <vector>

namespace alcides::gdb {

std::string target_description();

std::vector<uint8_t> pack_registers(const AlcCpuStatus& cpu);

// Fails unless there are as many bytes as `pack_registers` gives.
void unpack_registers(std::span<const uint8_t> bytes, AlcCpuStatus& cpu);

bool in_basic_control_mode(const AlcCpuStatus& cpu);

} // namespace alcides::gdb
