// Running instructions one at a time for whoever watches them: PER, tracing and the operator.
#pragma once

#include "core/cpu/processor.hpp"

#include <alcides/fast/control.h>

#include <vector>

namespace alcides::cpu {

bool is_observed(const Processor& cpu);
void step_observed(Processor& cpu);

// For an instruction that has been fetched and is about to run, the target of an EXECUTE too.
void observe(Processor& cpu, uint64_t text);

struct Watcher {
    const AlcModule* owner;
    void (*watch)(AlcCpu* cpu);
};

// The rest change only under a Pause.
inline std::vector<Watcher> watchers;

void add_tracer(const AlcModule* owner, AlcHandler tracer);
void withdraw_observers(const AlcModule* owner);

} // namespace alcides::cpu
