// An execution engine that looks at each instruction's address, so that breakpoints change no
// storage and need none to be there yet.
#pragma once

#include <cstdint>
#include <optional>

namespace alcides::gdb {

// [section] `on_trap` is called on the thread of a CPU that is stopping itself.
void add_watcher(void (*on_trap)());

// False if there are too many.
bool insert_breakpoint(uint64_t address);
void remove_breakpoint(uint64_t address);
void remove_all_breakpoints();

// The CPU stops after one instruction. Just before that, it enables `interruptions` in its system
// mask, which the caller has disabled so that the step does not begin with one.
void arm_step(uint32_t cpu, uint8_t interruptions);

// Returns the `interruptions` of a step that has not been taken.
uint8_t disarm_step();

struct Trap {
    uint32_t cpu;
    bool at_breakpoint;
};

// Oldest first. These CPUs have stopped themselves, or are about to.
std::optional<Trap> take_trap();

// Whether any CPU has run since the last call.
bool take_activity();

} // namespace alcides::gdb
