// The HFP loads that change a sign, a length or a fraction.
#include "groups.hpp"
#include "operands.hpp"

namespace alcides::fp {
namespace {

// An extended result with a zero fraction is a true zero, of either sign.
template <class T> void place_unnormalized(Cpu& cpu, unsigned r, const Hex<T>& result) {
    place(cpu, r, Hex<T>::extended && result.fraction == 0 ? Hex<T>{result.negative} : result);
}

template <class T, Sign Change, class Format> void load_with_sign(Cpu& cpu, Format insn) {
    require_register<T>(cpu, insn.r1);
    const auto result = Hex<T>::unpack(change_sign<Change>(second_operand<T>(cpu, insn)));
    place_unnormalized(cpu, insn.r1, result);
    set_result_cc(cpu, result);
}

template <class To, class From, class Format> void load_lengthened(Cpu& cpu, Format insn) {
    require_register<To>(cpu, insn.r1);
    place_unnormalized(cpu, insn.r1, second<From>(cpu, insn).template lengthened<To>());
}

template <class To, class From, class Format> void load_rounded(Cpu& cpu, Format insn) {
    constexpr int dropped_bits = Hex<From>::fraction_bits - Hex<To>::fraction_bits;
    require_register<To>(cpu, insn.r1);
    const Hex<From> source = second<From>(cpu, insn);
    const auto halves = static_cast<uint64_t>(source.fraction >> (dropped_bits - 1));
    place(cpu, insn.r1,
          Hex<To>{source.negative, source.characteristic, (halves + 1) / 2}.carried());
}

template <class T> void load_fp_integer(Cpu& cpu, RRE insn) {
    require_register<T>(cpu, insn.r1);
    const Number source = second<T>(cpu, insn).value();
    place_truncated<T>(cpu, insn.r1, round_to_multiple(source, 0, Rounding::toward_zero).value);
}

constexpr uint32_t later = since_esa390_or_extended;

constexpr Instruction rows[] = {
    {0x32, "LTER", since_s370, run<load_with_sign<Short, Sign::kept, RR>>},
    {0x22, "LTDR", since_s370, run<load_with_sign<Long, Sign::kept, RR>>},
    {0xB362, "LTXR", later, run<load_with_sign<Extended, Sign::kept, RRE>>},
    {0x30, "LPER", since_s370, run<load_with_sign<Short, Sign::positive, RR>>},
    {0x20, "LPDR", since_s370, run<load_with_sign<Long, Sign::positive, RR>>},
    {0xB360, "LPXR", later, run<load_with_sign<Extended, Sign::positive, RRE>>},
    {0x31, "LNER", since_s370, run<load_with_sign<Short, Sign::negative, RR>>},
    {0x21, "LNDR", since_s370, run<load_with_sign<Long, Sign::negative, RR>>},
    {0xB361, "LNXR", later, run<load_with_sign<Extended, Sign::negative, RRE>>},
    {0x33, "LCER", since_s370, run<load_with_sign<Short, Sign::inverted, RR>>},
    {0x23, "LCDR", since_s370, run<load_with_sign<Long, Sign::inverted, RR>>},
    {0xB363, "LCXR", later, run<load_with_sign<Extended, Sign::inverted, RRE>>},

    {0xB324, "LDER", later, run<load_lengthened<Long, Short, RRE>>},
    {0xB326, "LXER", later, run<load_lengthened<Extended, Short, RRE>>},
    {0xB325, "LXDR", later, run<load_lengthened<Extended, Long, RRE>>},
    {0xED24, "LDE", later, run<load_lengthened<Long, Short, RXE>>},
    {0xED26, "LXE", later, run<load_lengthened<Extended, Short, RXE>>},
    {0xED25, "LXD", later, run<load_lengthened<Extended, Long, RXE>>},

    {0x35, "LEDR", since_s370, run<load_rounded<Short, Long, RR>>},
    {0xB366, "LEXR", later, run<load_rounded<Short, Extended, RRE>>},
    {0x25, "LDXR", since_s370, run<load_rounded<Long, Extended, RR>>},

    {0xB377, "FIER", later, run<load_fp_integer<Short>>},
    {0xB37F, "FIDR", later, run<load_fp_integer<Long>>},
    {0xB367, "FIXR", later, run<load_fp_integer<Extended>>},
};

} // namespace

void add_loads() { add_stock_instructions(rows); }

} // namespace alcides::fp
