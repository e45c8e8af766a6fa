// Running instructions one at a time for whoever watches them: PER, tracing and the operator.
#pragma once

#include "core/cpu/processor.hpp"

#include <alcides/fast/control.h>

namespace alcides::cpu {

bool is_observed(const Processor& cpu);
void step_observed(Processor& cpu);

// For an instruction that has been fetched and is about to run, the target of an EXECUTE too.
void observe(Processor& cpu, uint64_t text);

// These two need a Pause.
void add_tracer(const AlcModule* owner, AlcHandler tracer);
void withdraw_tracers(const AlcModule* owner);

} // namespace alcides::cpu
