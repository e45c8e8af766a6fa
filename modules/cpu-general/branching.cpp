// Branches, and the hints about them. A branch address is formed before any register changes.
#include "linkage.hpp"
#include "operands.hpp"
#include "results.hpp"
#include "tables.hpp"

namespace alcides::general {
namespace {

// RSI and RIE-e.
struct RSI : RIb {
    static constexpr const char* syntax = "u8.4,u12.4,p16.16";
    unsigned r3 = field<12>(text);
};

struct SMI : E {
    static constexpr const char* syntax = "u8.4,p32.16,m16";
};

struct MII : E {
    static constexpr const char* syntax = "u8.4,p12.12,p24.24";
};

struct IE : E {
    static constexpr const char* syntax = "u24.4,u28.4";
};

template <class Format> constexpr bool branches_by_register = requires(Format insn) { insn.r2; };

// Register 0 as the branch address means no branch.
template <class Format> bool has_target(Format insn) {
    if constexpr (branches_by_register<Format>) {
        return insn.r2 != 0;
    } else {
        return true;
    }
}

template <class Format> uint64_t target_of(const Cpu& cpu, Format insn) {
    if constexpr (branches_by_register<Format>) {
        return cpu.gr[insn.r2];
    } else {
        return insn.address(cpu).value;
    }
}

template <class Format> void branch_on_condition(Cpu& cpu, Format insn) {
    if (selects(insn.r1, cpu.psw.cc)) {
        cpu.branch(target_of(cpu, insn));
    }
}

void branch_or_serialize(Cpu& cpu, RR insn) {
    constexpr unsigned first_serializing_mask = 14;
    if (has_target(insn)) {
        branch_on_condition(cpu, insn);
    } else if (insn.r1 >= first_serializing_mask) {
        __atomic_thread_fence(__ATOMIC_SEQ_CST);
    }
}

void branch_indirect(Cpu& cpu, RXY insn) {
    if (selects(insn.r1, cpu.psw.cc)) {
        cpu.branch(insn.second<uint64_t>(cpu));
    }
}

template <void (*Link)(Cpu&, unsigned), class Format> void call(Cpu& cpu, Format insn) {
    const uint64_t target = target_of(cpu, insn);
    Link(cpu, insn.r1);
    if (has_target(insn)) {
        cpu.branch(target);
    }
}

template <class T, class Format> void branch_on_count(Cpu& cpu, Format insn) {
    const uint64_t target = target_of(cpu, insn);
    const T count = first_operand<T>(cpu, insn) - 1;
    set_result(cpu, insn, count);
    if (count != 0 && has_target(insn)) {
        cpu.branch(target);
    }
}

enum class Index : bool { low_or_equal, high };

template <class T, Index When, class Format> void branch_on_index(Cpu& cpu, Format insn) {
    const uint64_t target = target_of(cpu, insn);
    const T limit = cpu.gpr<T>(insn.r3 | 1);
    const T index = sum(cpu.gpr<T>(insn.r1), cpu.gpr<T>(insn.r3)).value;
    cpu.set_gpr(insn.r1, index);
    if (Index{index > limit} == When) {
        cpu.branch(target);
    }
}

// Nothing here has a cache or a branch predictor to prepare.
template <class Format> void hint(Cpu& /*cpu*/, Format /*insn*/) {}

constexpr Instruction rows[] = {
    // BRANCH AND LINK
    {0x05, "BALR", since_s370, run<call<save_link, RR>>},
    {0x45, "BAL", since_s370, run<call<save_link, RX>>},

    // BRANCH AND SAVE, and RELATIVE
    {0x0D, "BASR", since_s370, run<call<save_return, RR>>},
    {0x4D, "BAS", since_s370, run<call<save_return, RX>>},
    {0xA705, "BRAS", retrofit_esa390, run<call<save_return, RIb>>},
    {0xC005, "BRASL", retrofit_esa390, run<call<save_return, RILb>>, n3},

    // BRANCH ON CONDITION, with INDIRECT and RELATIVE
    {0x07, "BCR", since_s370, run<branch_or_serialize>},
    {0x47, "BC", since_s370, run<branch_on_condition<RX>>},
    {0xE347, "BIC", since_zarch, run<branch_indirect>, miscellaneous_extensions_2},
    {0xA704, "BRC", retrofit_esa390, run<branch_on_condition<RIb>>},
    {0xC004, "BRCL", retrofit_esa390, run<branch_on_condition<RILb>>, n3},

    // BRANCH ON COUNT, and RELATIVE
    {0x06, "BCTR", since_s370, run<branch_on_count<uint32_t, RR>>},
    {0xB946, "BCTGR", since_zarch, run<branch_on_count<uint64_t, RRE>>},
    {0x46, "BCT", since_s370, run<branch_on_count<uint32_t, RX>>},
    {0xE346, "BCTG", since_zarch, run<branch_on_count<uint64_t, RXY>>},
    {0xA706, "BRCT", retrofit_esa390, run<branch_on_count<uint32_t, RIb>>},
    {0xA707, "BRCTG", since_zarch, run<branch_on_count<uint64_t, RIb>>},
    {0xCC06, "BRCTH", since_zarch, run<branch_on_count<uint32_t, High<RILb>>>, distinct_operands},

    // BRANCH ON INDEX, and RELATIVE
    {0x86, "BXH", since_s370, run<branch_on_index<int32_t, Index::high, RS>>},
    {0xEB44, "BXHG", since_zarch, run<branch_on_index<int64_t, Index::high, RSY>>},
    {0x87, "BXLE", since_s370, run<branch_on_index<int32_t, Index::low_or_equal, RS>>},
    {0xEB45, "BXLEG", since_zarch, run<branch_on_index<int64_t, Index::low_or_equal, RSY>>},
    {0x84, "BRXH", retrofit_esa390, run<branch_on_index<int32_t, Index::high, RSI>>},
    {0xEC44, "BRXHG", since_zarch, run<branch_on_index<int64_t, Index::high, RSI>>},
    {0x85, "BRXLE", retrofit_esa390, run<branch_on_index<int32_t, Index::low_or_equal, RSI>>},
    {0xEC45, "BRXLG", since_zarch, run<branch_on_index<int64_t, Index::low_or_equal, RSI>>},

    // BRANCH PREDICTION PRELOAD, NEXT INSTRUCTION ACCESS INTENT, PERFORM PROCESSOR ASSIST
    {0xC7, "BPP", since_zarch, run<hint<SMI>>, miscellaneous_extensions_1},
    {0xC5, "BPRP", since_zarch, run<hint<MII>>, miscellaneous_extensions_1},
    {0xB2FA, "NIAI", since_zarch, run<hint<IE>>, miscellaneous_extensions_1},
    {0xB2E8, "PPA", since_zarch, run<hint<RRFc>>, miscellaneous_extensions_1},

    // PREFETCH DATA
    {0xE336, "PFD", retrofit_zarch, run<hint<RXY>>, general_instructions_extension},
    {0xC602, "PFDRL", retrofit_zarch, run<hint<RILb>>, general_instructions_extension},
};

} // namespace

constexpr Table branching{rows};

} // namespace alcides::general
