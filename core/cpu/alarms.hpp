// The thread that sleeps until a CPU's timers need reviewing.
#pragma once

#include "core/cpu/processor.hpp"

namespace alcides::cpu {

void start_alarms();
void stop_alarms();

// At a host_time, in place of the CPU's earlier alarm.
void set_alarm(Processor& cpu, uint64_t time);

} // namespace alcides::cpu
