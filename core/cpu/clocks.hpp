// The TOD clock, and each CPU's clock comparator, CPU timer and interval timer.
#pragma once

#include "core/cpu/processor.hpp"

#include <alcides/fast/control.hpp>

namespace alcides::cpu {

inline constexpr uint64_t tod_units_per_second = 4'096'000'000;

// The host's steady clock, in TOD units.
uint64_t host_time();

uint64_t physical_clock();
AlcEpisode current_episode();
void steer_tod(AlcEpisode episode);
uint64_t tod();
uint64_t unique_tod();
void set_tod(uint64_t value);

// Sets the TOD clock to the host's date, moved by some seconds.
void set_tod_from_host(int64_t offset_seconds);

// The rest are for the CPU's own thread, or one that holds it between instructions.
uint64_t cpu_timer(const Processor& cpu);
void set_cpu_timer(Processor& cpu, uint64_t value);
void set_clock_comparator(Processor& cpu, uint64_t value);

// Around the stopped state, in which only the TOD clock runs.
void suspend_timers(Processor& cpu);
void resume_timers(Processor& cpu);

// Steps the interval timer at an I/O interruption, however soon that came. S/360 systems conclude
// that there is no timer if it stands still while they read a tape.
void count_time_of_io(Processor& cpu);

// Brings the timers' interruption conditions up to date, and sets the alarm for the next change.
void review_timers(Processor& cpu);

} // namespace alcides::cpu
