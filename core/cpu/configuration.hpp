// Which CPUs there are, and in which architecture.
#pragma once

#include "core/cpu/processor.hpp"

#include <alcides/abi/machine.h>

namespace alcides::cpu {

// A CPU that has once been online stays allocated, so any thread may call these three.
std::span<Processor* const> allocated();
void call_all(uint32_t reasons);
void make_pending_on_all(uint32_t conditions);

// The one that ARCHMODE names. An IPL in z/Architecture begins in ESA/390.
Architecture installed_architecture();

// MAXCPU. It changes only under a Pause.
inline uint64_t installed_cpus = 1;

// The rest need every other CPU between instructions.
void install_architecture(Architecture architecture);

// Keeps the CPUs' state, as SIGNAL PROCESSOR does.
void switch_architecture(Architecture architecture);

void set_online(uint32_t address, bool wanted);
// In nanoseconds, by the thread of a CPU that is online.
uint64_t host_time_used(uint32_t address);

void select_target(uint32_t address);

// After a change to the instructions, the engine, the architecture or all of storage.
void forget_translations();

} // namespace alcides::cpu
