// Checking translated code against the interpreter.
#pragma once

#include "backend/backend.hpp"

namespace alcides::translator {

// The Refill of checked code: it remembers what is about to be overwritten.
uint8_t* refill_and_remember(AlcCpu* cpu, uint64_t address, uint64_t size, uint8_t space,
                             uint8_t kind);

// Runs the code, undoes it, interprets the same instructions, and logs any difference. The
// interpreter's outcome stands. Another CPU or a channel that stores meanwhile can raise a false
// alarm.
Exit run_checked(Cpu& cpu, const Backend& backend, CodeAddress code);

} // namespace alcides::translator
