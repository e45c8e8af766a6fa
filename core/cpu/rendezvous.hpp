// The one mechanism that brings all CPUs to an instruction boundary. cpu::Pause is its other half.
#pragma once

#include "core/cpu/processor.hpp"

namespace alcides::cpu {

// A CPU's thread waits here until it has something to do and nobody holds it. False after
// dismiss_cpu_threads.
bool begin_executing(Processor& cpu);
void end_executing(Processor& cpu);
void dismiss_cpu_threads();

// Until release_other_cpus. False if somebody else is holding the CPUs, and so waiting for this
// one.
bool try_hold_other_cpus(Processor& cpu);

// Where that is false, this starts the instruction over.
void hold_other_cpus(Processor& cpu);

void release_other_cpus(Processor& cpu);

} // namespace alcides::cpu
