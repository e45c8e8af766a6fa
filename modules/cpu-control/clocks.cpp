// The TOD clock, the clock comparator and the CPU timer.
#include "tables.hpp"

namespace alcides::control {
namespace {

constexpr unsigned clock_is_set = 0;

void store_clock(Cpu& cpu, S insn) {
    store(cpu, insn.address(cpu), kernel().unique_tod());
    cpu.set_cc(clock_is_set);
}

void store_fast_clock(Cpu& cpu, S insn) {
    store(cpu, insn.address(cpu), kernel().tod());
    cpu.set_cc(clock_is_set);
}

void store_clock_extended(Cpu& cpu, S insn) {
    // The clock's bits past 63 are never all zeros, so that this value differs from any of STCK.
    const struct {
        uint8_t epoch_index;
        uint64_t clock;
        uint8_t fraction[5];
        uint16_t programmable;
    } __attribute__((packed)) value{0,
                                    big_endian(kernel().unique_tod()),
                                    {0, 0, 0, 1, static_cast<uint8_t>(cpu.address)},
                                    big_endian(static_cast<uint16_t>(cpu.tod_programmable))};
    access_field(cpu, insn.address(cpu), sizeof value, Access::store).copy_from(&value);
    cpu.set_cc(clock_is_set);
}

void set_clock(Cpu& cpu, S insn) {
    kernel().set_tod(fetch<uint64_t>(cpu, privileged_operand(cpu, insn, 8)));
    cpu.set_cc(clock_is_set);
}

void set_clock_programmable_field(Cpu& cpu, E /*insn*/) {
    cpu.require_supervisor();
    cpu.require(bits(cpu.gr[0], 32, 47) == 0);
    cpu.tod_programmable = cpu.gpr<uint32_t>(0);
}

template <uint32_t Which> void set_timer(Cpu& cpu, S insn) {
    kernel().set_timer(&cpu, Which, fetch<uint64_t>(cpu, privileged_operand(cpu, insn, 8)));
}

template <uint32_t Which> void store_timer(Cpu& cpu, S insn) {
    const Address address = privileged_operand(cpu, insn, 8);
    store(cpu, address, kernel().get_timer(&cpu, Which));
}

void extract_time(Cpu& cpu, SSF insn) {
    const auto first = fetch<uint64_t>(cpu, insn.address1(cpu));
    const auto third = fetch<uint64_t>(cpu, cpu.address_in(insn.r3));
    const auto second = fetch<uint64_t>(cpu, insn.address2(cpu));
    cpu.gr[insn.r3] = third;
    cpu.gr[0] = first - kernel().get_timer(&cpu, ALC_CPU_TIMER);
    cpu.gr[1] = second;
}

constexpr Instruction rows[] = {
    {0xC801, "ECTG", since_zarch, run<extract_time>, extract_cpu_time},
    {0xB204, "SCK", since_s370, run<set_clock>},
    {0xB206, "SCKC", since_s370, run<set_timer<ALC_CLOCK_COMPARATOR>>},
    {0x0107, "SCKPF", since_esa390, run<set_clock_programmable_field>},
    {0xB208, "SPT", since_s370, run<set_timer<ALC_CPU_TIMER>>},
    {0xB205, "STCK", since_s370, run<store_clock>},
    {0xB207, "STCKC", since_s370, run<store_timer<ALC_CLOCK_COMPARATOR>>},
    {0xB278, "STCKE", since_esa390, run<store_clock_extended>},
    {0xB27C, "STCKF", since_zarch, run<store_fast_clock>, store_clock_fast},
    {0xB209, "STPT", since_s370, run<store_timer<ALC_CPU_TIMER>>},
};

} // namespace

constexpr Table clocks{rows};

} // namespace alcides::control
