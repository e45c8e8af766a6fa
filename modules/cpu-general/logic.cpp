// Bitwise operations on registers, and tests and counts of bits.
#include "operands.hpp"
#include "results.hpp"
#include "tables.hpp"

namespace alcides::general {
namespace {

using enum Logic;

template <Logic Which, class T, class Format> void bitwise(Cpu& cpu, Format insn) {
    const T second = second_operand<T>(cpu, insn);
    const T result = combine<Which>(first_operand<T>(cpu, insn), second);
    set_result(cpu, insn, result);
    cpu.set_cc(result != 0);
}

template <class Format> void test_byte_under_mask(Cpu& cpu, Format insn) {
    const unsigned selected = fetch<uint8_t>(cpu, insn.address(cpu)) & insn.i2;
    cpu.set_cc(selected == 0 ? 0 : 1 + 2 * unsigned{selected == insn.i2});
}

// Mixed bits give 1 or 2 by the leftmost that the mask selects, which outweighs all the others.
template <unsigned At> void test_under_mask(Cpu& cpu, Part<At, RI> insn) {
    const unsigned mask = second_operand<uint16_t>(cpu, insn);
    const unsigned ones = first_operand<uint16_t>(cpu, insn) & mask;
    const unsigned zeros = ones ^ mask;
    cpu.set_cc(ones == 0 ? 0 : 1 + unsigned{ones > zeros} + unsigned{zeros == 0});
}

void find_leftmost_one(Cpu& cpu, RRE insn) {
    cpu.require_even(insn.r1);
    const uint64_t value = cpu.gr[insn.r2];
    cpu.gr[insn.r1] = static_cast<uint64_t>(std::countl_zero(value));
    cpu.gr[insn.r1 + 1] = value ^ std::bit_floor(value);
    cpu.set_cc(value != 0 ? 2 : 0);
}

void population_count(Cpu& cpu, RRFc insn) {
    constexpr unsigned whole_register = 8;
    constexpr uint64_t each_byte = 0x0101'0101'0101'0101;
    uint64_t counts = cpu.gr[insn.r2];
    counts -= counts >> 1 & 0x55 * each_byte;
    counts = (counts & 0x33 * each_byte) + (counts >> 2 & 0x33 * each_byte);
    counts = (counts + (counts >> 4)) & 0x0F * each_byte;
    cpu.gr[insn.r1] = (insn.m3 & whole_register) != 0 ? counts * each_byte >> 56 : counts;
    cpu.set_cc(counts != 0);
}

constexpr Instruction rows[] = {
    // AND
    {0x14, "NR", since_s370, run<bitwise<and_, uint32_t, RR>>},
    {0xB980, "NGR", since_zarch, run<bitwise<and_, uint64_t, RRE>>},
    {0xB9F4, "NRK", retrofit_zarch, run<bitwise<and_, uint32_t, Distinct>>, distinct_operands},
    {0xB9E4, "NGRK", since_zarch, run<bitwise<and_, uint64_t, Distinct>>, distinct_operands},
    {0x54, "N", since_s370, run<bitwise<and_, uint32_t, RX>>},
    {0xE354, "NY", retrofit_zarch, run<bitwise<and_, uint32_t, RXY>>, long_displacement},
    {0xE380, "NG", since_zarch, run<bitwise<and_, uint64_t, RXY>>},

    // AND IMMEDIATE
    {0xC00A, "NIHF", since_zarch, run<bitwise<and_, uint32_t, High<RIL>>>, extended_immediate},
    {0xC00B, "NILF", retrofit_zarch, run<bitwise<and_, uint32_t, RIL>>, extended_immediate},
    {0xA504, "NIHH", since_zarch, run<bitwise<and_, uint16_t, Part<0, RI>>>},
    {0xA505, "NIHL", since_zarch, run<bitwise<and_, uint16_t, Part<16, RI>>>},
    {0xA506, "NILH", retrofit_zarch, run<bitwise<and_, uint16_t, Part<32, RI>>>},
    {0xA507, "NILL", retrofit_zarch, run<bitwise<and_, uint16_t, Part<48, RI>>>},

    // EXCLUSIVE OR, and IMMEDIATE
    {0x17, "XR", since_s370, run<bitwise<xor_, uint32_t, RR>>},
    {0xB982, "XGR", since_zarch, run<bitwise<xor_, uint64_t, RRE>>},
    {0xB9F7, "XRK", retrofit_zarch, run<bitwise<xor_, uint32_t, Distinct>>, distinct_operands},
    {0xB9E7, "XGRK", since_zarch, run<bitwise<xor_, uint64_t, Distinct>>, distinct_operands},
    {0x57, "X", since_s370, run<bitwise<xor_, uint32_t, RX>>},
    {0xE357, "XY", retrofit_zarch, run<bitwise<xor_, uint32_t, RXY>>, long_displacement},
    {0xE382, "XG", since_zarch, run<bitwise<xor_, uint64_t, RXY>>},
    {0xC006, "XIHF", since_zarch, run<bitwise<xor_, uint32_t, High<RIL>>>, extended_immediate},
    {0xC007, "XILF", retrofit_zarch, run<bitwise<xor_, uint32_t, RIL>>, extended_immediate},

    // OR
    {0x16, "OR", since_s370, run<bitwise<or_, uint32_t, RR>>},
    {0xB981, "OGR", since_zarch, run<bitwise<or_, uint64_t, RRE>>},
    {0xB9F6, "ORK", retrofit_zarch, run<bitwise<or_, uint32_t, Distinct>>, distinct_operands},
    {0xB9E6, "OGRK", since_zarch, run<bitwise<or_, uint64_t, Distinct>>, distinct_operands},
    {0x56, "O", since_s370, run<bitwise<or_, uint32_t, RX>>},
    {0xE356, "OY", retrofit_zarch, run<bitwise<or_, uint32_t, RXY>>, long_displacement},
    {0xE381, "OG", since_zarch, run<bitwise<or_, uint64_t, RXY>>},

    // OR IMMEDIATE
    {0xC00C, "OIHF", since_zarch, run<bitwise<or_, uint32_t, High<RIL>>>, extended_immediate},
    {0xC00D, "OILF", retrofit_zarch, run<bitwise<or_, uint32_t, RIL>>, extended_immediate},
    {0xA508, "OIHH", since_zarch, run<bitwise<or_, uint16_t, Part<0, RI>>>},
    {0xA509, "OIHL", since_zarch, run<bitwise<or_, uint16_t, Part<16, RI>>>},
    {0xA50A, "OILH", retrofit_zarch, run<bitwise<or_, uint16_t, Part<32, RI>>>},
    {0xA50B, "OILL", retrofit_zarch, run<bitwise<or_, uint16_t, Part<48, RI>>>},

    // AND and OR WITH COMPLEMENT, NAND, NOR, NOT EXCLUSIVE OR
    {0xB9F5, "NCRK", since_zarch, run<bitwise<and_not, uint32_t, Distinct>>,
     miscellaneous_extensions_3},
    {0xB9E5, "NCGRK", since_zarch, run<bitwise<and_not, uint64_t, Distinct>>,
     miscellaneous_extensions_3},
    {0xB975, "OCRK", since_zarch, run<bitwise<or_not, uint32_t, Distinct>>,
     miscellaneous_extensions_3},
    {0xB965, "OCGRK", since_zarch, run<bitwise<or_not, uint64_t, Distinct>>,
     miscellaneous_extensions_3},
    {0xB974, "NNRK", since_zarch, run<bitwise<nand, uint32_t, Distinct>>,
     miscellaneous_extensions_3},
    {0xB964, "NNGRK", since_zarch, run<bitwise<nand, uint64_t, Distinct>>,
     miscellaneous_extensions_3},
    {0xB976, "NORK", since_zarch, run<bitwise<nor, uint32_t, Distinct>>,
     miscellaneous_extensions_3},
    {0xB966, "NOGRK", since_zarch, run<bitwise<nor, uint64_t, Distinct>>,
     miscellaneous_extensions_3},
    {0xB977, "NXRK", since_zarch, run<bitwise<not_xor, uint32_t, Distinct>>,
     miscellaneous_extensions_3},
    {0xB967, "NXGRK", since_zarch, run<bitwise<not_xor, uint64_t, Distinct>>,
     miscellaneous_extensions_3},

    // FIND LEFTMOST ONE, POPULATION COUNT
    {0xB983, "FLOGR", since_zarch, run<find_leftmost_one>, extended_immediate},
    {0xB9E1, "POPCNT", since_zarch, run<population_count>, distinct_operands},

    // TEST UNDER MASK
    {0x91, "TM", since_s370, run<test_byte_under_mask<SI>>},
    {0xEB51, "TMY", since_zarch, run<test_byte_under_mask<SIY>>, long_displacement},
    {0xA702, "TMHH", since_zarch, run<test_under_mask<0>>},
    {0xA703, "TMHL", since_zarch, run<test_under_mask<16>>},
    {0xA700, "TMLH", retrofit_esa390, run<test_under_mask<32>>},
    {0xA701, "TMLL", retrofit_esa390, run<test_under_mask<48>>},
};

} // namespace

constexpr Table logic{rows};

} // namespace alcides::general
