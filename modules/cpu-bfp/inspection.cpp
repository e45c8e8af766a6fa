// BFP comparisons, tests, and the loads that set the condition code.
#include "groups.hpp"
#include "operands.hpp"

namespace alcides::fp {
namespace {

// `Offending` is the least kind of NaN that makes the comparison invalid.
template <Kind Offending, class T, class Format> void comparison(Cpu& cpu, Format insn) {
    begin<T>(cpu, insn.r1);
    const Number a = unpack_binary(read_fpr<T>(cpu, insn.r1));
    const Number b = unpack_binary(second<T>(cpu, insn));
    if (a.kind >= Offending || b.kind >= Offending) {
        recognize(cpu, Ieee::invalid_operation);
    }
    set_comparison_cc(cpu, compare(a, b));
}

template <class T, class Format>
constexpr Operation compare_quietly = run<comparison<Kind::signaling_nan, T, Format>>;

template <class T, class Format>
constexpr Operation compare_and_signal = run<comparison<Kind::quiet_nan, T, Format>>;

template <class T, Sign Change> void load_with_sign(Cpu& cpu, RRE insn) {
    begin<T>(cpu, insn.r1);
    const T result = change_sign<Change>(second<T>(cpu, insn));
    write_fpr(cpu, insn.r1, result);
    set_result_cc(cpu, result);
}

template <class T> void load_and_test(Cpu& cpu, RRE insn) {
    begin<T>(cpu, insn.r1);
    T result = second<T>(cpu, insn);
    if (const Number number = unpack_binary(result); number.is_nan()) {
        result = pack_binary<T>(quieted(cpu, number));
    }
    write_fpr(cpu, insn.r1, result);
    set_result_cc(cpu, result);
}

// The classes are the kinds, in order, with subnormal numbers after the normal ones.
unsigned data_class(Kind kind, bool subnormal) {
    return static_cast<unsigned>(kind) + (subnormal || kind > Kind::finite ? 1 : 0);
}

template <class T> void test_data_class(Cpu& cpu, RXE insn) {
    begin<T>(cpu, insn.r1);
    const Number number = unpack_binary(read_fpr<T>(cpu, insn.r1));
    test_category(cpu, insn.address(cpu), data_class(number.kind, binary<T>.is_tiny(number)),
                  number.negative);
}

constexpr Instruction rows[] = {
    {0xB309, "CEBR", since_esa390, compare_quietly<Short, RRE>},
    {0xB319, "CDBR", since_esa390, compare_quietly<Long, RRE>},
    {0xB349, "CXBR", since_esa390, compare_quietly<Extended, RRE>},
    {0xED09, "CEB", since_esa390, compare_quietly<Short, RXE>},
    {0xED19, "CDB", since_esa390, compare_quietly<Long, RXE>},

    {0xB308, "KEBR", since_esa390, compare_and_signal<Short, RRE>},
    {0xB318, "KDBR", since_esa390, compare_and_signal<Long, RRE>},
    {0xB348, "KXBR", since_esa390, compare_and_signal<Extended, RRE>},
    {0xED08, "KEB", since_esa390, compare_and_signal<Short, RXE>},
    {0xED18, "KDB", since_esa390, compare_and_signal<Long, RXE>},

    {0xB302, "LTEBR", since_esa390, run<load_and_test<Short>>},
    {0xB312, "LTDBR", since_esa390, run<load_and_test<Long>>},
    {0xB342, "LTXBR", since_esa390, run<load_and_test<Extended>>},
    {0xB300, "LPEBR", since_esa390, run<load_with_sign<Short, Sign::positive>>},
    {0xB310, "LPDBR", since_esa390, run<load_with_sign<Long, Sign::positive>>},
    {0xB340, "LPXBR", since_esa390, run<load_with_sign<Extended, Sign::positive>>},
    {0xB301, "LNEBR", since_esa390, run<load_with_sign<Short, Sign::negative>>},
    {0xB311, "LNDBR", since_esa390, run<load_with_sign<Long, Sign::negative>>},
    {0xB341, "LNXBR", since_esa390, run<load_with_sign<Extended, Sign::negative>>},
    {0xB303, "LCEBR", since_esa390, run<load_with_sign<Short, Sign::inverted>>},
    {0xB313, "LCDBR", since_esa390, run<load_with_sign<Long, Sign::inverted>>},
    {0xB343, "LCXBR", since_esa390, run<load_with_sign<Extended, Sign::inverted>>},

    {0xED10, "TCEB", since_esa390, run<test_data_class<Short>>},
    {0xED11, "TCDB", since_esa390, run<test_data_class<Long>>},
    {0xED12, "TCXB", since_esa390, run<test_data_class<Extended>>},
};

} // namespace

void add_inspections() { add_stock_instructions(rows, extended_s370); }

} // namespace alcides::fp
