// The six classes of interruption.
#pragma once

#include "core/cpu/architecture.hpp"
#include "core/cpu/processor.hpp"

namespace alcides::cpu {

// Stores the old PSW and loads the new one. The code is for a BC-mode PSW.
void swap_psw(Processor& cpu, Interruption kind, uint16_t code = 0);

// Raises the early specification exception of a PSW that has just been loaded, if it has one.
void check_loaded_psw(Processor& cpu);

void supervisor_call(Processor& cpu, uint8_t number);
[[noreturn]] void program_interruption(Processor& cpu, uint16_t code);

// Takes the first pending interruption that the CPU is enabled for, if any.
bool take_pending_interruption(Processor& cpu);

bool enabled_for_interruptions(const Cpu& cpu);

// The floating external interruption.
void reset_service_signal();

// Which program interruptions are logged: bit n - 1 from the right stands for code n.
inline std::atomic<uint64_t> logged_exceptions = 0;

} // namespace alcides::cpu
