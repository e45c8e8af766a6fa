// Arithmetic on packed-decimal operands.
#include "operands/packed.hpp"
#include "tables.hpp"

namespace alcides::decimal {
namespace {

struct RSLa : S {
    static constexpr const char* syntax = "l16:8.4";
    unsigned length = field<8>(text) + 1;
};

struct SSc : SSE {
    static constexpr const char* syntax = "l16:8.4,m32,u12.4";
    unsigned length = field<8>(text) + 1;
    unsigned i3 = field<12>(text);
};

// The lowest bit of each digit that has a neighbour on its right.
constexpr Digits carry_positions = digit_ones - 1;

// Six for each digit that has a one in the carry position on its left.
constexpr Digits sixes_below(Digits carries) { return carries >> 2 | carries >> 3; }

// With six added to each digit, decimal carries are binary ones. Digits that did not carry give
// their six back.
constexpr Digits sum(Digits first, Digits second) {
    const Digits biased = first + sixes_below(carry_positions);
    const Digits total = biased + second;
    return total - sixes_below(~(total ^ biased ^ second) & carry_positions);
}

// A digit that borrowed got sixteen where it should have had ten.
constexpr Digits difference(Digits larger, Digits smaller) {
    const Digits total = larger - smaller;
    return total - sixes_below((total ^ larger ^ smaller) & carry_positions);
}

constexpr Decimal sum(Decimal first, Decimal second) {
    if (first.negative == second.negative) {
        return {sum(first.digits, second.digits), first.negative};
    }
    return first.digits >= second.digits
               ? Decimal{difference(first.digits, second.digits), first.negative}
               : Decimal{difference(second.digits, first.digits), second.negative};
}

[[gnu::always_inline]] inline Decimal fetch_decimal(Cpu& cpu, Address address, unsigned length) {
    return checked_decimal(cpu, read_number(access_field(cpu, address, length, Access::fetch)));
}

[[gnu::always_inline]] inline void store_number(Cpu& cpu, Address address, unsigned length,
                                                Quadword packed) {
    write_number(access_field(cpu, address, length, Access::store), packed);
}

// Zero is positive, unless it is what an overflow left.
[[gnu::always_inline]] inline void store_result(Cpu& cpu, Address address, unsigned length,
                                                Decimal result, bool overflow = false) {
    overflow = overflow || result.digits >> 4 * digits_in(length) != 0;
    result.negative = result.negative && (overflow || result.digits != 0);
    store_number(cpu, address, length, result.packed());
    if (overflow) [[unlikely]] {
        cpu.set_cc(3);
        cpu.require(!cpu.enabled(ProgramMask::decimal_overflow), Exception::decimal_overflow);
    } else {
        cpu.set_cc(result.digits == 0 ? 0 : 2 - unsigned{result.negative});
    }
}

enum class Second : bool { as_it_is, negated };

template <Second How> void add(Cpu& cpu, SSb insn) {
    const Address target = insn.address1(cpu);
    const Decimal first = fetch_decimal(cpu, target, insn.length1);
    Decimal second = fetch_decimal(cpu, insn.address2(cpu), insn.length2);
    second.negative = second.negative != (How == Second::negated);
    store_result(cpu, target, insn.length1, sum(first, second));
}

void zero_and_add(Cpu& cpu, SSb insn) {
    const Decimal second = fetch_decimal(cpu, insn.address2(cpu), insn.length2);
    store_result(cpu, insn.address1(cpu), insn.length1, second);
}

// Not the number's value, but in the same order as it.
constexpr __int128_t rank(Decimal number) {
    const auto magnitude = static_cast<__int128_t>(number.digits);
    return number.negative ? -magnitude : magnitude;
}

void compare(Cpu& cpu, SSb insn) {
    const __int128_t first = rank(fetch_decimal(cpu, insn.address1(cpu), insn.length1));
    const __int128_t second = rank(fetch_decimal(cpu, insn.address2(cpu), insn.length2));
    cpu.set_cc(unsigned{first != second} + unsigned{first > second});
}

void require_shorter_second(Cpu& cpu, SSb insn) {
    constexpr unsigned longest_second = 8;
    cpu.require(insn.length2 <= longest_second && insn.length2 < insn.length1);
}

void multiply(Cpu& cpu, SSb insn) {
    require_shorter_second(cpu, insn);
    const Address target = insn.address1(cpu);
    const Decimal first = fetch_decimal(cpu, target, insn.length1);
    const Decimal second = fetch_decimal(cpu, insn.address2(cpu), insn.length2);
    // The multiplicand must have as many bytes of leading zeros as the multiplier is long.
    if (first.digits >> 4 * digits_in(insn.length1 - insn.length2) != 0) {
        cpu.raise(DataCode::general_operand);
    }
    const Decimal product{to_digits(to_binary(first.digits) * to_binary(second.digits)),
                          first.negative != second.negative};
    store_number(cpu, target, insn.length1, product.packed());
}

void divide(Cpu& cpu, SSb insn) {
    require_shorter_second(cpu, insn);
    const Address target = insn.address1(cpu);
    const Decimal first = fetch_decimal(cpu, target, insn.length1);
    const Decimal second = fetch_decimal(cpu, insn.address2(cpu), insn.length2);
    const unsigned quotient_digits = digits_in(insn.length1 - insn.length2);
    cpu.require(first.digits >> 4 * quotient_digits < second.digits, Exception::decimal_divide);
    const Quadword dividend = to_binary(first.digits);
    const Quadword divisor = to_binary(second.digits);
    const Decimal quotient{to_digits(dividend / divisor), first.negative != second.negative};
    const Decimal remainder{to_digits(dividend % divisor), first.negative};
    store_number(cpu, target, insn.length1,
                 quotient.packed() << 8 * insn.length2 | remainder.packed());
}

// The shift is a signed six-bit number of digits to the left.
void shift_and_round(Cpu& cpu, SSc insn) {
    constexpr unsigned most_digits = 31;
    const Address target = insn.address1(cpu);
    Decimal number = fetch_decimal(cpu, target, insn.length);
    if (!are_valid(insn.i3)) {
        cpu.raise(DataCode::general_operand);
    }
    const unsigned left = insn.address2(cpu).value % 64;
    bool overflow = false;
    if (left <= most_digits) {
        const Digits kept = rightmost(number.digits, most_digits - left);
        overflow = kept != number.digits;
        number.digits = kept << 4 * left;
    } else {
        const unsigned right = 64 - left;
        number.digits = sum(number.digits >> 4 * (right - 1), insn.i3) >> 4;
    }
    store_result(cpu, target, insn.length, number, overflow);
}

void test_decimal(Cpu& cpu, RSLa insn) {
    const Quadword packed =
        read_number(access_field(cpu, insn.address(cpu), insn.length, Access::fetch));
    cpu.set_cc(2 * unsigned{!are_valid(packed >> 4)} + unsigned{!is_sign(sign_of(packed))});
}

constexpr Instruction rows[] = {
    {0xFA, "AP", since_s370, run<add<Second::as_it_is>>},
    {0xF9, "CP", since_s370, run<compare>},
    {0xFD, "DP", since_s370, run<divide>},
    {0xFC, "MP", since_s370, run<multiply>},
    {0xF0, "SRP", since_s370, run<shift_and_round>},
    {0xFB, "SP", since_s370, run<add<Second::negated>>},
    {0xEBC0, "TP", retrofit_esa390, run<test_decimal>, extended_translation_2},
    {0xF8, "ZAP", since_s370, run<zero_and_add>},
};

} // namespace

constexpr Table arithmetic{rows};

} // namespace alcides::decimal
