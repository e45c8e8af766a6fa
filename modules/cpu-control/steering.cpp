// PERFORM TIMING FACILITY FUNCTION: TOD-clock steering.
#include "tables.hpp"

#include <alcides/state.hpp>

namespace alcides::control {
namespace {

enum class Function : uint8_t {
    query_available_functions = 0x00,
    query_tod_offset = 0x01,
    query_steering_information = 0x02,
    query_physical_clock = 0x03,
    adjust_tod_offset = 0x40,
    set_tod_offset = 0x41,
    set_fine_steering_rate = 0x42,
    set_gross_steering_rate = 0x43,
};

struct EpisodeRegisters {
    Big<uint64_t> start;
    Big<uint64_t> base_offset;
    Big<uint32_t> fine_rate;
    Big<uint32_t> gross_rate;
};

// The kernel has the new episode, with the sum of its rates. Both change only with the CPUs held.
EpisodeRegisters old_episode{};
uint32_t fine_rate = 0;

EpisodeRegisters new_episode() {
    const AlcEpisode episode = kernel_control().current_episode();
    EpisodeRegisters registers{};
    registers.start = episode.start;
    registers.base_offset = episode.base_offset;
    registers.fine_rate = fine_rate;
    registers.gross_rate = static_cast<uint32_t>(episode.rate) - fine_rate;
    return registers;
}

template <class... Fields> void store_parameters(Cpu& cpu, Fields... fields) {
    uint8_t block[(sizeof fields + ...)];
    uint8_t* next = block;
    ((std::memcpy(next, &fields, sizeof fields), next += sizeof fields), ...);
    access_field(cpu, cpu.address_in(1), sizeof block, Access::store).copy_from(block);
}

bool query(Cpu& cpu, Function function) {
    constexpr uint64_t first_four = big_endian(bit_mask(0, 3));
    const uint64_t now = kernel_control().physical_clock();
    const uint64_t offset = big_endian(tod_offset_at(kernel_control().current_episode(), now));
    switch (function) {
    case Function::query_available_functions: store_parameters(cpu, first_four, first_four); break;
    case Function::query_tod_offset:
        // The logical offset is the same, since the epoch difference is zero.
        store_parameters(cpu, big_endian(now), offset, offset, uint64_t{0});
        break;
    case Function::query_steering_information:
        store_parameters(cpu, big_endian(now), old_episode, new_episode());
        break;
    case Function::query_physical_clock: store_parameters(cpu, big_endian(now)); break;
    default: return false;
    }
    return true;
}

bool steer(Cpu& cpu, Function function) {
    if (function > Function::set_gross_steering_rate) {
        return false;
    }
    const uint64_t operand = function < Function::set_fine_steering_rate
                                 ? fetch<uint64_t>(cpu, cpu.address_in(1))
                                 : fetch<uint32_t>(cpu, cpu.address_in(1));
    kernel().hold_other_cpus(&cpu);
    old_episode = new_episode();
    const uint64_t now = kernel_control().physical_clock();
    uint64_t offset = tod_offset_at(kernel_control().current_episode(), now);
    uint32_t gross_rate = old_episode.gross_rate;
    switch (function) {
    case Function::adjust_tod_offset: offset += operand; break;
    case Function::set_tod_offset: offset = operand; break;
    case Function::set_fine_steering_rate: fine_rate = static_cast<uint32_t>(operand); break;
    default: gross_rate = static_cast<uint32_t>(operand); break;
    }
    kernel_control().steer_tod({now, offset, static_cast<int32_t>(fine_rate + gross_rate)});
    return true;
}

void perform_timing_facility_function(Cpu& cpu, E /*insn*/) {
    constexpr unsigned not_available = 3;
    cpu.require(!bit(cpu.gr[0], 56));
    const Function function{cpu.gpr<uint8_t>(0)};
    const bool controls = function >= Function::adjust_tod_offset;
    require_authority(cpu, !controls);
    cpu.set_cc((controls ? steer : query)(cpu, function) ? 0 : not_available);
}

constexpr Instruction rows[] = {
    {0x0104, "PTFF", since_zarch, run<perform_timing_facility_function>, tod_clock_steering},
};

} // namespace

constexpr Table steering{rows};

// The saved TOD clock includes its offset, so the episode that goes on has none.
void transfer_steering(Archive& archive) {
    int32_t rate = kernel_control().current_episode().rate;
    archive(old_episode, fine_rate, rate);
    if (archive.restoring()) {
        kernel_control().steer_tod({kernel_control().physical_clock(), 0, rate});
    }
}

} // namespace alcides::control
