// Binary multiplication and division. An unsigned type makes an operation the logical one.
#include "operands.hpp"
#include "results.hpp"
#include "tables.hpp"

namespace alcides::general {
namespace {

// The multiplicand is in the odd register of the pair that takes the product.
template <class Format> struct Odd : Format {
    template <class T> T first(Cpu& cpu) const { return cpu.gpr<T>(this->r1 + 1); }
};

template <class T, class Format> void multiply(Cpu& cpu, Format insn) {
    cpu.require_even(insn.r1);
    const Pair<T> multiplier = second_operand<T>(cpu, insn);
    set_register_pair<T>(cpu, insn.r1, first_operand<T>(cpu, insn) * multiplier);
}

// The low half of a product is the same for either signedness, and unsigned types may overflow.
template <class T, class Format> void multiply_single(Cpu& cpu, Format insn) {
    const T multiplier = second_operand<T>(cpu, insn);
    cpu.set_gpr<T>(insn.r1, cpu.gpr<T>(insn.r1) * multiplier);
}

template <class T, class Format> void multiply_single_with_cc(Cpu& cpu, Format insn) {
    const T multiplier = second_operand<T>(cpu, insn);
    T product;
    const bool overflow = __builtin_mul_overflow(first_operand<T>(cpu, insn), multiplier, &product);
    cpu.set_gpr(insn.r1, product);
    set_arithmetic_cc(cpu, product, overflow);
}

template <class T, class Dividend>
void set_quotient(Cpu& cpu, unsigned r1, Dividend dividend, T divisor) {
    cpu.require(divisor != 0, Exception::fixed_point_divide);
    if constexpr (std::is_signed_v<T>) {
        // The host would trap on this one.
        cpu.require(divisor != -1 || dividend != INT64_MIN, Exception::fixed_point_divide);
    }
    const Dividend quotient = dividend / divisor;
    cpu.require(quotient == static_cast<T>(quotient), Exception::fixed_point_divide);
    cpu.set_gpr(r1, static_cast<T>(dividend - quotient * divisor));
    cpu.set_gpr(r1 + 1, static_cast<T>(quotient));
}

template <class T, class Format> void divide(Cpu& cpu, Format insn) {
    cpu.require_even(insn.r1);
    const T divisor = second_operand<T>(cpu, insn);
    set_quotient(cpu, insn.r1, register_pair<T>(cpu, insn.r1), divisor);
}

template <class Format> void divide_single(Cpu& cpu, Format insn) {
    cpu.require_even(insn.r1);
    const auto divisor = second_operand<int64_t>(cpu, insn);
    set_quotient(cpu, insn.r1, cpu.gpr<int64_t>(insn.r1 + 1), divisor);
}

constexpr Instruction rows[] = {
    // DIVIDE
    {0x1D, "DR", since_s370, run<divide<int32_t, RR>>},
    {0x5D, "D", since_s370, run<divide<int32_t, RX>>},

    // DIVIDE LOGICAL
    {0xB997, "DLR", retrofit_esa390, run<divide<uint32_t, RRE>>, n3},
    {0xB987, "DLGR", since_zarch, run<divide<uint64_t, RRE>>},
    {0xE397, "DL", retrofit_esa390, run<divide<uint32_t, Esa<RXY>>>, n3},
    {0xE387, "DLG", since_zarch, run<divide<uint64_t, RXY>>},

    // DIVIDE SINGLE
    {0xB90D, "DSGR", since_zarch, run<divide_single<RRE>>},
    {0xB91D, "DSGFR", since_zarch, run<divide_single<Word<RRE>>>},
    {0xE30D, "DSG", since_zarch, run<divide_single<RXY>>},
    {0xE31D, "DSGF", since_zarch, run<divide_single<Word<RXY>>>},

    // MULTIPLY
    {0x1C, "MR", since_s370, run<multiply<int32_t, Odd<RR>>>},
    {0xB9EC, "MGRK", since_zarch, run<multiply<int64_t, Distinct>>, miscellaneous_extensions_2},
    {0x5C, "M", since_s370, run<multiply<int32_t, Odd<RX>>>},
    {0xE35C, "MFY", retrofit_zarch, run<multiply<int32_t, Odd<RXY>>>,
     general_instructions_extension},
    {0xE384, "MG", since_zarch, run<multiply<int64_t, Odd<RXY>>>, miscellaneous_extensions_2},

    // MULTIPLY HALFWORD, and IMMEDIATE
    {0x4C, "MH", since_s370, run<multiply_single<uint32_t, Halfword<RX>>>},
    {0xE37C, "MHY", retrofit_zarch, run<multiply_single<uint32_t, Halfword<RXY>>>,
     general_instructions_extension},
    {0xE33C, "MGH", since_zarch, run<multiply_single<uint64_t, Halfword<RXY>>>,
     miscellaneous_extensions_2},
    {0xA70C, "MHI", retrofit_esa390, run<multiply_single<uint32_t, RI>>},
    {0xA70D, "MGHI", since_zarch, run<multiply_single<uint64_t, RI>>},

    // MULTIPLY LOGICAL
    {0xB996, "MLR", retrofit_esa390, run<multiply<uint32_t, Odd<RRE>>>, n3},
    {0xB986, "MLGR", since_zarch, run<multiply<uint64_t, Odd<RRE>>>},
    {0xE396, "ML", retrofit_esa390, run<multiply<uint32_t, Odd<Esa<RXY>>>>, n3},
    {0xE386, "MLG", since_zarch, run<multiply<uint64_t, Odd<RXY>>>},

    // MULTIPLY SINGLE, and IMMEDIATE
    {0xB252, "MSR", retrofit_esa390, run<multiply_single<uint32_t, RRE>>},
    {0xB90C, "MSGR", since_zarch, run<multiply_single<uint64_t, RRE>>},
    {0xB91C, "MSGFR", since_zarch, run<multiply_single<uint64_t, Word<RRE>>>},
    {0x71, "MS", retrofit_esa390, run<multiply_single<uint32_t, RX>>},
    {0xE351, "MSY", retrofit_zarch, run<multiply_single<uint32_t, RXY>>, long_displacement},
    {0xE30C, "MSG", since_zarch, run<multiply_single<uint64_t, RXY>>},
    {0xE31C, "MSGF", since_zarch, run<multiply_single<uint64_t, Word<RXY>>>},
    {0xC201, "MSFI", retrofit_zarch, run<multiply_single<uint32_t, RIL>>,
     general_instructions_extension},
    {0xC200, "MSGFI", since_zarch, run<multiply_single<uint64_t, RIL>>,
     general_instructions_extension},
    {0xB9FD, "MSRKC", since_zarch, run<multiply_single_with_cc<int32_t, Distinct>>,
     miscellaneous_extensions_2},
    {0xB9ED, "MSGRKC", since_zarch, run<multiply_single_with_cc<int64_t, Distinct>>,
     miscellaneous_extensions_2},
    {0xE353, "MSC", since_zarch, run<multiply_single_with_cc<int32_t, RXY>>,
     miscellaneous_extensions_2},
    {0xE383, "MSGC", since_zarch, run<multiply_single_with_cc<int64_t, RXY>>,
     miscellaneous_extensions_2},
};

} // namespace

constexpr Table multiplication{rows};

} // namespace alcides::general
