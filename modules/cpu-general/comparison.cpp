// Comparisons of numbers, with those that branch or trap. An unsigned type makes one logical.
#include "operands.hpp"
#include "results.hpp"
#include "tables.hpp"

namespace alcides::general {
namespace {

struct RRS : RR {
    static constexpr const char* syntax = "u8.4,u12.4,u32.4,m16";
    unsigned m3 = field<32>(text);
    [[nodiscard]] uint64_t target(const Cpu& cpu) const { return S{text}.address(cpu).value; }
};

struct RIS {
    static constexpr const char* syntax = "u8.4,s32.8,u12.4,m16";
    uint64_t text;
    unsigned r1 = field<8>(text);
    unsigned m3 = field<12>(text);
    template <class T> T second(Cpu& /*cpu*/) const {
        return static_cast<T>(signed_field<32, 8>(text));
    }
    [[nodiscard]] uint64_t target(const Cpu& cpu) const { return S{text}.address(cpu).value; }
};

struct RIEa : RI {
    static constexpr const char* syntax = "u8.4,s16.16,u32.4";
    unsigned m3 = field<32>(text);
};

struct RIEb : RRS {
    static constexpr const char* syntax = "u8.4,u12.4,u32.4,p16.16";
    [[nodiscard]] uint64_t target(const Cpu& cpu) const { return RIb{text}.address(cpu).value; }
};

struct RIEc : RIS {
    static constexpr const char* syntax = "u8.4,s32.8,u12.4,p16.16";
    [[nodiscard]] uint64_t target(const Cpu& cpu) const { return RIb{text}.address(cpu).value; }
};

struct MaskedRSY : RSYb {
    static constexpr const char* syntax = RSY::syntax;
    unsigned m3 = r3;
};

template <class T, class Format> unsigned compared(Cpu& cpu, Format insn) {
    const T second = second_operand<T>(cpu, insn);
    return comparison_code(first_operand<T>(cpu, insn), second);
}

template <class T, class Format> void compare(Cpu& cpu, Format insn) {
    cpu.set_cc(compared<T>(cpu, insn));
}

template <class T, class Format> void compare_and_branch(Cpu& cpu, Format insn) {
    if (selects(insn.m3, compared<T>(cpu, insn))) {
        cpu.branch(insn.target(cpu));
    }
}

template <class T, class Format> void compare_and_trap(Cpu& cpu, Format insn) {
    trap_if(cpu, selects(insn.m3, compared<T>(cpu, insn)));
}

template <class Format> void compare_under_mask(Cpu& cpu, Format insn) {
    const uint32_t second = fetch_bytes(cpu, insn.address(cpu), selected_count(insn.r3));
    cpu.set_cc(
        comparison_code(selected_bytes(first_operand<uint32_t>(cpu, insn), insn.r3), second));
}

constexpr Instruction rows[] = {
    // COMPARE
    {0x19, "CR", since_s370, run<compare<int32_t, RR>>},
    {0xB920, "CGR", since_zarch, run<compare<int64_t, RRE>>},
    {0xB930, "CGFR", since_zarch, run<compare<int64_t, Word<RRE>>>},
    {0x59, "C", since_s370, run<compare<int32_t, RX>>},
    {0xE359, "CY", retrofit_zarch, run<compare<int32_t, RXY>>, long_displacement},
    {0xE320, "CG", since_zarch, run<compare<int64_t, RXY>>},
    {0xE330, "CGF", since_zarch, run<compare<int64_t, Word<RXY>>>},

    // COMPARE IMMEDIATE, and RELATIVE LONG
    {0xC20D, "CFI", retrofit_zarch, run<compare<int32_t, RIL>>, extended_immediate},
    {0xC20C, "CGFI", since_zarch, run<compare<int64_t, RIL>>, extended_immediate},
    {0xC60D, "CRL", retrofit_zarch, run<compare<int32_t, RILb>>, general_instructions_extension},
    {0xC608, "CGRL", since_zarch, run<compare<int64_t, RILb>>, general_instructions_extension},
    {0xC60C, "CGFRL", since_zarch, run<compare<int64_t, Word<RILb>>>,
     general_instructions_extension},

    // COMPARE AND BRANCH, with IMMEDIATE and RELATIVE
    {0xECF6, "CRB", retrofit_zarch, run<compare_and_branch<int32_t, RRS>>,
     general_instructions_extension},
    {0xECE4, "CGRB", since_zarch, run<compare_and_branch<int64_t, RRS>>,
     general_instructions_extension},
    {0xEC76, "CRJ", retrofit_zarch, run<compare_and_branch<int32_t, RIEb>>,
     general_instructions_extension},
    {0xEC64, "CGRJ", since_zarch, run<compare_and_branch<int64_t, RIEb>>,
     general_instructions_extension},
    {0xECFE, "CIB", retrofit_zarch, run<compare_and_branch<int32_t, RIS>>,
     general_instructions_extension},
    {0xECFC, "CGIB", since_zarch, run<compare_and_branch<int64_t, RIS>>,
     general_instructions_extension},
    {0xEC7E, "CIJ", retrofit_zarch, run<compare_and_branch<int32_t, RIEc>>,
     general_instructions_extension},
    {0xEC7C, "CGIJ", since_zarch, run<compare_and_branch<int64_t, RIEc>>,
     general_instructions_extension},

    // COMPARE AND TRAP, and IMMEDIATE
    {0xB972, "CRT", retrofit_zarch, run<compare_and_trap<int32_t, RRFc>>,
     general_instructions_extension},
    {0xB960, "CGRT", since_zarch, run<compare_and_trap<int64_t, RRFc>>,
     general_instructions_extension},
    {0xEC72, "CIT", retrofit_zarch, run<compare_and_trap<int32_t, RIEa>>,
     general_instructions_extension},
    {0xEC70, "CGIT", since_zarch, run<compare_and_trap<int64_t, RIEa>>,
     general_instructions_extension},

    // COMPARE HALFWORD, with IMMEDIATE and RELATIVE LONG
    {0x49, "CH", since_s370, run<compare<int32_t, Halfword<RX>>>},
    {0xE379, "CHY", retrofit_zarch, run<compare<int32_t, Halfword<RXY>>>, long_displacement},
    {0xE334, "CGH", since_zarch, run<compare<int64_t, Halfword<RXY>>>,
     general_instructions_extension},
    {0xA70E, "CHI", retrofit_esa390, run<compare<int32_t, RI>>},
    {0xA70F, "CGHI", since_zarch, run<compare<int64_t, RI>>},
    {0xE554, "CHHSI", retrofit_zarch, run<compare<int16_t, InStorage<SIL>>>,
     general_instructions_extension},
    {0xE55C, "CHSI", retrofit_zarch, run<compare<int32_t, InStorage<SIL>>>,
     general_instructions_extension},
    {0xE558, "CGHSI", retrofit_zarch, run<compare<int64_t, InStorage<SIL>>>,
     general_instructions_extension},
    {0xC605, "CHRL", retrofit_zarch, run<compare<int32_t, Halfword<RILb>>>,
     general_instructions_extension},
    {0xC604, "CGHRL", since_zarch, run<compare<int64_t, Halfword<RILb>>>,
     general_instructions_extension},

    // COMPARE HIGH, and IMMEDIATE HIGH
    {0xB9CD, "CHHR", since_zarch, run<compare<int32_t, BothHigh<RRE>>>, distinct_operands},
    {0xB9DD, "CHLR", since_zarch, run<compare<int32_t, High<RRE>>>, distinct_operands},
    {0xE3CD, "CHF", since_zarch, run<compare<int32_t, High<RXY>>>, distinct_operands},
    {0xCC0D, "CIH", since_zarch, run<compare<int32_t, High<RIL>>>, distinct_operands},

    // COMPARE LOGICAL
    {0x15, "CLR", since_s370, run<compare<uint32_t, RR>>},
    {0xB921, "CLGR", since_zarch, run<compare<uint64_t, RRE>>},
    {0xB931, "CLGFR", since_zarch, run<compare<uint64_t, LogicalWord<RRE>>>},
    {0x55, "CL", since_s370, run<compare<uint32_t, RX>>},
    {0xE355, "CLY", retrofit_zarch, run<compare<uint32_t, RXY>>, long_displacement},
    {0xE321, "CLG", since_zarch, run<compare<uint64_t, RXY>>},
    {0xE331, "CLGF", since_zarch, run<compare<uint64_t, LogicalWord<RXY>>>},

    // COMPARE LOGICAL IMMEDIATE
    {0xC20F, "CLFI", retrofit_zarch, run<compare<uint32_t, RIL>>, extended_immediate},
    {0xC20E, "CLGFI", since_zarch, run<compare<uint64_t, LogicalWord<RIL>>>, extended_immediate},
    {0x95, "CLI", since_s370, run<compare<uint8_t, InStorage<SI>>>},
    {0xEB55, "CLIY", since_zarch, run<compare<uint8_t, InStorage<SIY>>>, long_displacement},
    {0xE555, "CLHHSI", retrofit_zarch, run<compare<uint16_t, InStorage<SIL>>>,
     general_instructions_extension},
    {0xE55D, "CLFHSI", retrofit_zarch, run<compare<uint32_t, LogicalHalfword<InStorage<SIL>>>>,
     general_instructions_extension},
    {0xE559, "CLGHSI", retrofit_zarch, run<compare<uint64_t, LogicalHalfword<InStorage<SIL>>>>,
     general_instructions_extension},

    // COMPARE LOGICAL RELATIVE LONG
    {0xC60F, "CLRL", retrofit_zarch, run<compare<uint32_t, RILb>>, general_instructions_extension},
    {0xC60A, "CLGRL", since_zarch, run<compare<uint64_t, RILb>>, general_instructions_extension},
    {0xC60E, "CLGFRL", since_zarch, run<compare<uint64_t, LogicalWord<RILb>>>,
     general_instructions_extension},
    {0xC607, "CLHRL", retrofit_zarch, run<compare<uint32_t, LogicalHalfword<RILb>>>,
     general_instructions_extension},
    {0xC606, "CLGHRL", since_zarch, run<compare<uint64_t, LogicalHalfword<RILb>>>,
     general_instructions_extension},

    // COMPARE LOGICAL AND BRANCH, with IMMEDIATE and RELATIVE
    {0xECF7, "CLRB", retrofit_zarch, run<compare_and_branch<uint32_t, RRS>>,
     general_instructions_extension},
    {0xECE5, "CLGRB", since_zarch, run<compare_and_branch<uint64_t, RRS>>,
     general_instructions_extension},
    {0xEC77, "CLRJ", retrofit_zarch, run<compare_and_branch<uint32_t, RIEb>>,
     general_instructions_extension},
    {0xEC65, "CLGRJ", since_zarch, run<compare_and_branch<uint64_t, RIEb>>,
     general_instructions_extension},
    {0xECFF, "CLIB", retrofit_zarch, run<compare_and_branch<uint32_t, LogicalByte<RIS>>>,
     general_instructions_extension},
    {0xECFD, "CLGIB", since_zarch, run<compare_and_branch<uint64_t, LogicalByte<RIS>>>,
     general_instructions_extension},
    {0xEC7F, "CLIJ", retrofit_zarch, run<compare_and_branch<uint32_t, LogicalByte<RIEc>>>,
     general_instructions_extension},
    {0xEC7D, "CLGIJ", since_zarch, run<compare_and_branch<uint64_t, LogicalByte<RIEc>>>,
     general_instructions_extension},

    // COMPARE LOGICAL AND TRAP, and IMMEDIATE
    {0xB973, "CLRT", retrofit_zarch, run<compare_and_trap<uint32_t, RRFc>>,
     general_instructions_extension},
    {0xB961, "CLGRT", since_zarch, run<compare_and_trap<uint64_t, RRFc>>,
     general_instructions_extension},
    {0xEB23, "CLT", since_zarch, run<compare_and_trap<uint32_t, MaskedRSY>>,
     miscellaneous_extensions_1},
    {0xEB2B, "CLGT", since_zarch, run<compare_and_trap<uint64_t, MaskedRSY>>,
     miscellaneous_extensions_1},
    {0xEC73, "CLFIT", retrofit_zarch, run<compare_and_trap<uint32_t, LogicalHalfword<RIEa>>>,
     general_instructions_extension},
    {0xEC71, "CLGIT", since_zarch, run<compare_and_trap<uint64_t, LogicalHalfword<RIEa>>>,
     general_instructions_extension},

    // COMPARE LOGICAL CHARACTERS UNDER MASK
    {0xBD, "CLM", since_s370, run<compare_under_mask<RS>>},
    {0xEB21, "CLMY", since_zarch, run<compare_under_mask<RSY>>, long_displacement},
    {0xEB20, "CLMH", since_zarch, run<compare_under_mask<High<RSY>>>},

    // COMPARE LOGICAL HIGH, and IMMEDIATE HIGH
    {0xB9CF, "CLHHR", since_zarch, run<compare<uint32_t, BothHigh<RRE>>>, distinct_operands},
    {0xB9DF, "CLHLR", since_zarch, run<compare<uint32_t, High<RRE>>>, distinct_operands},
    {0xE3CF, "CLHF", since_zarch, run<compare<uint32_t, High<RXY>>>, distinct_operands},
    {0xCC0F, "CLIH", since_zarch, run<compare<uint32_t, High<RIL>>>, distinct_operands},
};

} // namespace

constexpr Table comparison{rows};

} // namespace alcides::general
