// The interpreter: the portable definition of how instructions are fetched and run.
#pragma once

#include "core/cpu/processor.hpp"

namespace alcides::cpu {

// Fetches the instruction at the PSW's address, and steps the PSW past it.
uint64_t fetch_instruction(Processor& cpu);

// Each of these ends early when the kernel wants the CPU.
void interpret(Processor& cpu);
void interpret_to_branch(Processor& cpu);
void interpret_one(Processor& cpu);

// As in AlcKernelTable.
void execute(Processor& cpu, uint64_t address, uint8_t modifier);

} // namespace alcides::cpu
