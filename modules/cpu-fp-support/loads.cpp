// Moving floating-point data of any radix, unexamined.
#include "groups.hpp"

#include "float/registers.hpp"

namespace alcides::fp {
namespace {

template <class T, class Format, Sign Change = Sign::kept> void load(Cpu& cpu, Format insn) {
    require_register<T>(cpu, insn.r1);
    write_fpr(cpu, insn.r1, change_sign<Change>(second_operand<T>(cpu, insn)));
}

template <class T, class Format> void store_register(Cpu& cpu, Format insn) {
    require_register<T>(cpu, insn.r1);
    store(cpu, insn.address(cpu), read_fpr<T>(cpu, insn.r1));
}

template <class T> void load_zero(Cpu& cpu, RRE1 insn) {
    require_register<T>(cpu, insn.r1);
    write_fpr(cpu, insn.r1, T{0});
}

void copy_sign(Cpu& cpu, RRFb insn) {
    require_register<Long>(cpu, insn.r1);
    require_register<Long>(cpu, insn.r3);
    cpu.fpr(insn.r1) = with_sign(second_operand<Long>(cpu, insn), is_negative(cpu.fpr(insn.r3)));
}

void load_fpr_from_gr(Cpu& cpu, RRE insn) {
    require_register<Long>(cpu, insn.r1);
    cpu.fpr(insn.r1) = cpu.gpr(insn.r2);
}

void load_gr_from_fpr(Cpu& cpu, RRE insn) { cpu.set_gpr(insn.r1, second_operand<Long>(cpu, insn)); }

constexpr Facility enhancement = Facility::floating_point_support_enhancement;

constexpr Instruction rows[] = {
    {0x38, "LER", since_s370, run<load<Short, RR>>},
    {0x28, "LDR", since_s370, run<load<Long, RR>>},
    {0xB365, "LXR", since_esa390_or_extended, run<load<Extended, RRE>>},
    {0x78, "LE", since_s370, run<load<Short, RX>>},
    {0x68, "LD", since_s370, run<load<Long, RX>>},
    {0xED64, "LEY", since_zarch, run<load<Short, RXY>>, Facility::long_displacement},
    {0xED65, "LDY", since_zarch, run<load<Long, RXY>>, Facility::long_displacement},

    {0x70, "STE", since_s370, run<store_register<Short, RX>>},
    {0x60, "STD", since_s370, run<store_register<Long, RX>>},
    {0xED66, "STEY", since_zarch, run<store_register<Short, RXY>>, Facility::long_displacement},
    {0xED67, "STDY", since_zarch, run<store_register<Long, RXY>>, Facility::long_displacement},

    {0xB374, "LZER", since_esa390_or_extended, run<load_zero<Short>>},
    {0xB375, "LZDR", since_esa390_or_extended, run<load_zero<Long>>},
    {0xB376, "LZXR", since_esa390_or_extended, run<load_zero<Extended>>},

    {0xB370, "LPDFR", since_zarch_or_extended, run<load<Long, RRE, Sign::positive>>, enhancement},
    {0xB371, "LNDFR", since_zarch_or_extended, run<load<Long, RRE, Sign::negative>>, enhancement},
    {0xB373, "LCDFR", since_zarch_or_extended, run<load<Long, RRE, Sign::inverted>>, enhancement},
    {0xB372, "CPSDR", since_zarch_or_extended, run<copy_sign>, enhancement},

    {0xB3C1, "LDGR", since_zarch, run<load_fpr_from_gr>, enhancement},
    {0xB3CD, "LGDR", since_zarch, run<load_gr_from_fpr>, enhancement},
};

} // namespace

void add_loads_and_stores() { add_stock_instructions(rows); }

} // namespace alcides::fp
