// Binary addition and subtraction. An unsigned type makes an operation the logical one.
#include "operands.hpp"
#include "results.hpp"
#include "tables.hpp"

namespace alcides::general {
namespace {

// The result and R2 are high words, and R3 is the word that begins at bit `At`.
template <unsigned At> struct DistinctHigh : High<RRFa> {
    template <class T> T first(Cpu& cpu) const { return high_word<T>(cpu, r2); }
    template <class T> T second(Cpu& cpu) const {
        return static_cast<T>(bits(cpu.gr[r3], At, At + 31));
    }
};

template <class T, class Format> void finish(Cpu& cpu, Format insn, Sum<T> result) {
    set_result(cpu, insn, result.value);
    result.set_cc(cpu);
}

template <class T, class Format> void add(Cpu& cpu, Format insn) {
    const T second = second_operand<T>(cpu, insn);
    finish(cpu, insn, sum(first_operand<T>(cpu, insn), second));
}

template <class T, class Format> void subtract(Cpu& cpu, Format insn) {
    const T second = second_operand<T>(cpu, insn);
    finish(cpu, insn, difference(first_operand<T>(cpu, insn), second));
}

template <class T> Sum<T> sum_with_carry(const Cpu& cpu, T first, T second) {
    const Sum<T> partial = sum(first, second);
    const Sum<T> whole = sum<T>(partial.value, cpu.psw.cc / 2);
    return {whole.value, partial.overflow || whole.overflow};
}

template <class T, class Format> void add_with_carry(Cpu& cpu, Format insn) {
    const T second = second_operand<T>(cpu, insn);
    finish(cpu, insn, sum_with_carry(cpu, cpu.gpr<T>(insn.r1), second));
}

template <class T, class Format> void subtract_with_borrow(Cpu& cpu, Format insn) {
    const T second = second_operand<T>(cpu, insn);
    finish(cpu, insn, sum_with_carry<T>(cpu, cpu.gpr<T>(insn.r1), ~second));
}

void add_high_keeping_cc(Cpu& cpu, RIL insn) {
    cpu.gr[insn.r1] += static_cast<uint64_t>(insn.i2) << 32;
}

constexpr Instruction rows[] = {
    // ADD
    {0x1A, "AR", since_s370, run<add<int32_t, RR>>},
    {0xB908, "AGR", since_zarch, run<add<int64_t, RRE>>},
    {0xB918, "AGFR", since_zarch, run<add<int64_t, Word<RRE>>>},
    {0xB9F8, "ARK", retrofit_zarch, run<add<int32_t, Distinct>>, distinct_operands},
    {0xB9E8, "AGRK", since_zarch, run<add<int64_t, Distinct>>, distinct_operands},
    {0x5A, "A", since_s370, run<add<int32_t, RX>>},
    {0xE35A, "AY", retrofit_zarch, run<add<int32_t, RXY>>, long_displacement},
    {0xE308, "AG", since_zarch, run<add<int64_t, RXY>>},
    {0xE318, "AGF", since_zarch, run<add<int64_t, Word<RXY>>>},

    // ADD IMMEDIATE
    {0xC209, "AFI", retrofit_zarch, run<add<int32_t, RIL>>, extended_immediate},
    {0xC208, "AGFI", since_zarch, run<add<int64_t, RIL>>, extended_immediate},
    {0xECD8, "AHIK", retrofit_zarch, run<add<int32_t, RIEd>>, distinct_operands},
    {0xECD9, "AGHIK", since_zarch, run<add<int64_t, RIEd>>, distinct_operands},

    // ADD HALFWORD, and IMMEDIATE
    {0x4A, "AH", since_s370, run<add<int32_t, Halfword<RX>>>},
    {0xE37A, "AHY", retrofit_zarch, run<add<int32_t, Halfword<RXY>>>, long_displacement},
    {0xE338, "AGH", since_zarch, run<add<int64_t, Halfword<RXY>>>, miscellaneous_extensions_2},
    {0xA70A, "AHI", retrofit_esa390, run<add<int32_t, RI>>},
    {0xA70B, "AGHI", since_zarch, run<add<int64_t, RI>>},

    // ADD HIGH, and IMMEDIATE HIGH
    {0xB9C8, "AHHHR", since_zarch, run<add<int32_t, DistinctHigh<0>>>, distinct_operands},
    {0xB9D8, "AHHLR", since_zarch, run<add<int32_t, DistinctHigh<32>>>, distinct_operands},
    {0xCC08, "AIH", since_zarch, run<add<int32_t, High<RIL>>>, distinct_operands},

    // ADD LOGICAL
    {0x1E, "ALR", since_s370, run<add<uint32_t, RR>>},
    {0xB90A, "ALGR", since_zarch, run<add<uint64_t, RRE>>},
    {0xB91A, "ALGFR", since_zarch, run<add<uint64_t, LogicalWord<RRE>>>},
    {0xB9FA, "ALRK", retrofit_zarch, run<add<uint32_t, Distinct>>, distinct_operands},
    {0xB9EA, "ALGRK", since_zarch, run<add<uint64_t, Distinct>>, distinct_operands},
    {0x5E, "AL", since_s370, run<add<uint32_t, RX>>},
    {0xE35E, "ALY", retrofit_zarch, run<add<uint32_t, RXY>>, long_displacement},
    {0xE30A, "ALG", since_zarch, run<add<uint64_t, RXY>>},
    {0xE31A, "ALGF", since_zarch, run<add<uint64_t, LogicalWord<RXY>>>},

    // ADD LOGICAL IMMEDIATE, and HIGH
    {0xC20B, "ALFI", retrofit_zarch, run<add<uint32_t, RIL>>, extended_immediate},
    {0xC20A, "ALGFI", since_zarch, run<add<uint64_t, LogicalWord<RIL>>>, extended_immediate},
    {0xB9CA, "ALHHHR", since_zarch, run<add<uint32_t, DistinctHigh<0>>>, distinct_operands},
    {0xB9DA, "ALHHLR", since_zarch, run<add<uint32_t, DistinctHigh<32>>>, distinct_operands},

    // ADD LOGICAL WITH CARRY
    {0xB998, "ALCR", retrofit_esa390, run<add_with_carry<uint32_t, RRE>>, n3},
    {0xB988, "ALCGR", since_zarch, run<add_with_carry<uint64_t, RRE>>},
    {0xE398, "ALC", retrofit_esa390, run<add_with_carry<uint32_t, Esa<RXY>>>, n3},
    {0xE388, "ALCG", since_zarch, run<add_with_carry<uint64_t, RXY>>},

    // ADD LOGICAL WITH SIGNED IMMEDIATE, and HIGH
    {0xECDA, "ALHSIK", retrofit_zarch, run<add<uint32_t, RIEd>>, distinct_operands},
    {0xECDB, "ALGHSIK", since_zarch, run<add<uint64_t, RIEd>>, distinct_operands},
    {0xCC0A, "ALSIH", since_zarch, run<add<uint32_t, High<RIL>>>, distinct_operands},
    {0xCC0B, "ALSIHN", since_zarch, run<add_high_keeping_cc>, distinct_operands},

    // SUBTRACT
    {0x1B, "SR", since_s370, run<subtract<int32_t, RR>>},
    {0xB909, "SGR", since_zarch, run<subtract<int64_t, RRE>>},
    {0xB919, "SGFR", since_zarch, run<subtract<int64_t, Word<RRE>>>},
    {0xB9F9, "SRK", retrofit_zarch, run<subtract<int32_t, Distinct>>, distinct_operands},
    {0xB9E9, "SGRK", since_zarch, run<subtract<int64_t, Distinct>>, distinct_operands},
    {0x5B, "S", since_s370, run<subtract<int32_t, RX>>},
    {0xE35B, "SY", retrofit_zarch, run<subtract<int32_t, RXY>>, long_displacement},
    {0xE309, "SG", since_zarch, run<subtract<int64_t, RXY>>},
    {0xE319, "SGF", since_zarch, run<subtract<int64_t, Word<RXY>>>},

    // SUBTRACT HALFWORD, and HIGH
    {0x4B, "SH", since_s370, run<subtract<int32_t, Halfword<RX>>>},
    {0xE37B, "SHY", retrofit_zarch, run<subtract<int32_t, Halfword<RXY>>>, long_displacement},
    {0xE339, "SGH", since_zarch, run<subtract<int64_t, Halfword<RXY>>>, miscellaneous_extensions_2},
    {0xB9C9, "SHHHR", since_zarch, run<subtract<int32_t, DistinctHigh<0>>>, distinct_operands},
    {0xB9D9, "SHHLR", since_zarch, run<subtract<int32_t, DistinctHigh<32>>>, distinct_operands},

    // SUBTRACT LOGICAL
    {0x1F, "SLR", since_s370, run<subtract<uint32_t, RR>>},
    {0xB90B, "SLGR", since_zarch, run<subtract<uint64_t, RRE>>},
    {0xB91B, "SLGFR", since_zarch, run<subtract<uint64_t, LogicalWord<RRE>>>},
    {0xB9FB, "SLRK", retrofit_zarch, run<subtract<uint32_t, Distinct>>, distinct_operands},
    {0xB9EB, "SLGRK", since_zarch, run<subtract<uint64_t, Distinct>>, distinct_operands},
    {0x5F, "SL", since_s370, run<subtract<uint32_t, RX>>},
    {0xE35F, "SLY", retrofit_zarch, run<subtract<uint32_t, RXY>>, long_displacement},
    {0xE30B, "SLG", since_zarch, run<subtract<uint64_t, RXY>>},
    {0xE31B, "SLGF", since_zarch, run<subtract<uint64_t, LogicalWord<RXY>>>},

    // SUBTRACT LOGICAL IMMEDIATE, and HIGH
    {0xC205, "SLFI", retrofit_zarch, run<subtract<uint32_t, RIL>>, extended_immediate},
    {0xC204, "SLGFI", since_zarch, run<subtract<uint64_t, LogicalWord<RIL>>>, extended_immediate},
    {0xB9CB, "SLHHHR", since_zarch, run<subtract<uint32_t, DistinctHigh<0>>>, distinct_operands},
    {0xB9DB, "SLHHLR", since_zarch, run<subtract<uint32_t, DistinctHigh<32>>>, distinct_operands},

    // SUBTRACT LOGICAL WITH BORROW
    {0xB999, "SLBR", retrofit_esa390, run<subtract_with_borrow<uint32_t, RRE>>, n3},
    {0xB989, "SLBGR", since_zarch, run<subtract_with_borrow<uint64_t, RRE>>},
    {0xE399, "SLB", retrofit_esa390, run<subtract_with_borrow<uint32_t, Esa<RXY>>>, n3},
    {0xE389, "SLBG", since_zarch, run<subtract_with_borrow<uint64_t, RXY>>},
};

} // namespace

constexpr Table addition{rows};

} // namespace alcides::general
