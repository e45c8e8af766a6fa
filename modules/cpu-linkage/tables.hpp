// The instructions that pass control between programs and address spaces, a table to each file.
#pragma once

#include "privileged/controls.hpp"

#include <alcides/fast/instruction.hpp>

namespace alcides::linkage {

using Table = std::span<const Instruction>;

extern const Table authority;
extern const Table program_call;
extern const Table space_instructions;
extern const Table stack_instructions;
extern const Table tracing;
extern const Table trap;

// Makes the trace entry of a general instruction that is about to branch or change the mode.
void trace_general_instruction(AlcCpu* handle, uint64_t text);

} // namespace alcides::linkage
