// Telling a running CPU that its timers need reviewing. A waiting CPU wakes by itself, so an idle
// guest's tick costs one thread one wake-up.
#pragma once

#include "core/cpu/processor.hpp"

namespace alcides::cpu {

void start_alarms();
void add_alarm(Processor& cpu);
void stop_alarms();

// These are for the CPU's own thread, or one that holds it. The time is a host_time.
void set_alarm(Processor& cpu, uint64_t time);

// For a CPU that is going to sleep. Returns the nanoseconds until it should wake.
uint64_t silence_alarm(Processor& cpu);

} // namespace alcides::cpu
