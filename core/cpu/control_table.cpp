#include "core/cpu/control_table.hpp"

#include "core/cpu/clocks.hpp"

namespace alcides::cpu {
namespace {

bool ends_with_per_event(AlcCpu* handle) {
    Processor& cpu = processor(handle);
    cpu.per.end_instruction(cpu);
    return cpu.per.has_events();
}

} // namespace

const AlcControlTable control_table{
    .size = sizeof control_table,
    .ends_with_per_event = ends_with_per_event,
    .physical_clock = physical_clock,
    .current_episode = current_episode,
    .steer_tod = steer_tod,
};

} // namespace alcides::cpu
