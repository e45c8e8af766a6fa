// BFP arithmetic.
#include "groups.hpp"
#include "operations.hpp"

namespace alcides::fp {
namespace {

template <class T> using HostFloat = std::conditional_t<std::same_as<T, Short>, float, double>;

// The host always rounds to nearest, and nobody asks it whether a result was exact. That will do
// when the guest rounds the same way, and one more inexact result would change nothing.
bool host_may_compute(const Cpu& cpu) {
    constexpr uint32_t examined =
        mask_of(Ieee::inexact) | flag_of(Ieee::inexact) | fpc_binary_rounding;
    return (cpu.fpc & examined) == flag_of(Ieee::inexact);
}

// Such a result rules out every other exception. The least normal number may have been tiny.
template <class T> bool is_ordinary(T result) {
    const T magnitude = with_sign(result, false);
    return magnitude > binary_unit<T> && magnitude < binary_infinity<T>;
}

// Zero times infinity is invalid even when a NaN is to be added to it.
bool invalid_despite_nan(const Number& a, const Number& b, const Number& addend) {
    return addend.is_nan() && !a.is_nan() && !b.is_nan() && multiply(a, b).is_nan();
}

template <class Operation, class... Numbers>
Number evaluate(Cpu& cpu, int precision, const Numbers&... operands) {
    if constexpr (sizeof...(operands) == 3) {
        if (invalid_despite_nan(operands...)) {
            return validated(cpu, default_nan);
        }
    }
    if ((operands.is_nan() || ...)) {
        return propagated_nan(cpu, {operands...}).value_or(default_nan);
    }
    return validated(cpu, Operation::precise(cpu, precision, operands...));
}

template <class Operation, class T>
[[gnu::noinline]] void compute_in_software(Cpu& cpu, unsigned r1, auto... operands) {
    const Number precise =
        evaluate<Operation>(cpu, binary<T>.precision, unpack_binary(operands)...);
    const Conditions conditions = place<T>(cpu, r1, precise, binary_rounding(cpu));
    if constexpr (Operation::sets_cc) {
        set_result_cc(cpu, read_fpr<T>(cpu, r1));
    }
    report(cpu, conditions);
}

template <class Operation, class T> void compute(Cpu& cpu, unsigned r1, auto... operands) {
    if constexpr (!std::same_as<T, Extended>) {
        if (host_may_compute(cpu)) {
            const auto result =
                std::bit_cast<T>(Operation::on_host(std::bit_cast<HostFloat<T>>(operands)...));
            if (is_ordinary(result)) {
                write_fpr(cpu, r1, result);
                if constexpr (Operation::sets_cc) {
                    set_result_cc(cpu, result);
                }
                return;
            }
        }
    }
    compute_in_software<Operation, T>(cpu, r1, operands...);
}

template <class T, class Format> void root(Cpu& cpu, Format insn) {
    begin<T>(cpu, insn.r1);
    compute<SquareRoot, T>(cpu, insn.r1, second<T>(cpu, insn));
}

template <class Operation, class T, class Format> void dyadic(Cpu& cpu, Format insn) {
    begin<T>(cpu, insn.r1);
    compute<Operation, T>(cpu, insn.r1, read_fpr<T>(cpu, insn.r1), second<T>(cpu, insn));
}

template <class Operation, class T, class Format> void fused(Cpu& cpu, Format insn) {
    begin<T>(cpu, insn.r1);
    compute<Operation, T>(cpu, insn.r1, second<T>(cpu, insn), read_fpr<T>(cpu, insn.r3),
                          read_fpr<T>(cpu, insn.r1));
}

template <class To, class From, class Format> void multiply_to_longer(Cpu& cpu, Format insn) {
    begin<To>(cpu, insn.r1);
    compute_in_software<Multiply, To>(cpu, insn.r1, read_fpr<From>(cpu, insn.r1),
                                      second<From>(cpu, insn));
}

struct IntegerDivision {
    Number quotient;
    Number remainder;
    unsigned cc;
};

// A quotient with more digits than the format has is truncated, and the result is then partial.
IntegerDivision divide_finite(const Number& dividend, const Number& divisor, BinaryFormat format,
                              Rounding method) {
    const Number precise = divide(dividend, divisor, format.precision);
    const bool truncated = precise.exponent >= format.precision;
    const Number quotient =
        truncated ? round_to_precision(precise, format.precision, Rounding::toward_zero).value
                  : round_to_multiple(precise, 0, method).value;
    Number remainder = add(dividend, -multiply(quotient, divisor), method);
    if (remainder.is(Kind::zero)) {
        remainder.negative = dividend.negative;
    }
    const unsigned partial = truncated && !remainder.is(Kind::zero) ? 2 : 0;
    if (format.is_too_large(quotient)) {
        return {quotient.scaled(-format.trap_scale()), remainder, partial + 1};
    }
    return {quotient, remainder, partial};
}

IntegerDivision integer_division(Cpu& cpu, const Number& dividend, const Number& divisor,
                                 BinaryFormat format, Rounding method) {
    if (const auto nan = propagated_nan(cpu, {dividend, divisor})) {
        return {*nan, *nan, 1};
    }
    if (dividend.is(Kind::infinity) || divisor.is(Kind::zero)) {
        recognize(cpu, Ieee::invalid_operation);
        return {default_nan, default_nan, 1};
    }
    if (divisor.is(Kind::infinity)) {
        return {{Kind::zero, dividend.negative != divisor.negative}, dividend, 0};
    }
    return divide_finite(dividend, divisor, format, method);
}

template <class T> void divide_to_integer(Cpu& cpu, RRFb insn) {
    begin<T>(cpu, insn.r1);
    cpu.require(insn.r1 != insn.r2 && insn.r1 != insn.r3 && insn.r2 != insn.r3);
    const auto [quotient, remainder, cc] = integer_division(
        cpu, unpack_binary(read_fpr<T>(cpu, insn.r1)), unpack_binary(second<T>(cpu, insn)),
        binary<T>, rounding_method(cpu, insn.m4));
    write_fpr(cpu, insn.r3, pack_binary<T>(quotient));
    cpu.set_cc(cc);
    report(cpu, place<T>(cpu, insn.r1, remainder, binary_rounding(cpu)));
}

constexpr Instruction rows[] = {
    {0xB30A, "AEBR", since_esa390, run<dyadic<Add, Short, RRE>>},
    {0xB31A, "ADBR", since_esa390, run<dyadic<Add, Long, RRE>>},
    {0xB34A, "AXBR", since_esa390, run<dyadic<Add, Extended, RRE>>},
    {0xED0A, "AEB", since_esa390, run<dyadic<Add, Short, RXE>>},
    {0xED1A, "ADB", since_esa390, run<dyadic<Add, Long, RXE>>},

    {0xB30B, "SEBR", since_esa390, run<dyadic<Subtract, Short, RRE>>},
    {0xB31B, "SDBR", since_esa390, run<dyadic<Subtract, Long, RRE>>},
    {0xB34B, "SXBR", since_esa390, run<dyadic<Subtract, Extended, RRE>>},
    {0xED0B, "SEB", since_esa390, run<dyadic<Subtract, Short, RXE>>},
    {0xED1B, "SDB", since_esa390, run<dyadic<Subtract, Long, RXE>>},

    {0xB317, "MEEBR", since_esa390, run<dyadic<Multiply, Short, RRE>>},
    {0xB31C, "MDBR", since_esa390, run<dyadic<Multiply, Long, RRE>>},
    {0xB34C, "MXBR", since_esa390, run<dyadic<Multiply, Extended, RRE>>},
    {0xED17, "MEEB", since_esa390, run<dyadic<Multiply, Short, RXE>>},
    {0xED1C, "MDB", since_esa390, run<dyadic<Multiply, Long, RXE>>},
    {0xB30C, "MDEBR", since_esa390, run<multiply_to_longer<Long, Short, RRE>>},
    {0xB307, "MXDBR", since_esa390, run<multiply_to_longer<Extended, Long, RRE>>},
    {0xED0C, "MDEB", since_esa390, run<multiply_to_longer<Long, Short, RXE>>},
    {0xED07, "MXDB", since_esa390, run<multiply_to_longer<Extended, Long, RXE>>},

    {0xB30E, "MAEBR", since_esa390, run<fused<MultiplyAndAdd, Short, RRD>>},
    {0xB31E, "MADBR", since_esa390, run<fused<MultiplyAndAdd, Long, RRD>>},
    {0xED0E, "MAEB", since_esa390, run<fused<MultiplyAndAdd, Short, RXF>>},
    {0xED1E, "MADB", since_esa390, run<fused<MultiplyAndAdd, Long, RXF>>},
    {0xB30F, "MSEBR", since_esa390, run<fused<MultiplyAndSubtract, Short, RRD>>},
    {0xB31F, "MSDBR", since_esa390, run<fused<MultiplyAndSubtract, Long, RRD>>},
    {0xED0F, "MSEB", since_esa390, run<fused<MultiplyAndSubtract, Short, RXF>>},
    {0xED1F, "MSDB", since_esa390, run<fused<MultiplyAndSubtract, Long, RXF>>},

    {0xB30D, "DEBR", since_esa390, run<dyadic<Divide, Short, RRE>>},
    {0xB31D, "DDBR", since_esa390, run<dyadic<Divide, Long, RRE>>},
    {0xB34D, "DXBR", since_esa390, run<dyadic<Divide, Extended, RRE>>},
    {0xED0D, "DEB", since_esa390, run<dyadic<Divide, Short, RXE>>},
    {0xED1D, "DDB", since_esa390, run<dyadic<Divide, Long, RXE>>},
    {0xB353, "DIEBR", since_esa390, run<divide_to_integer<Short>>},
    {0xB35B, "DIDBR", since_esa390, run<divide_to_integer<Long>>},

    {0xB314, "SQEBR", since_esa390, run<root<Short, RRE>>},
    {0xB315, "SQDBR", since_esa390, run<root<Long, RRE>>},
    {0xB316, "SQXBR", since_esa390, run<root<Extended, RRE>>},
    {0xED14, "SQEB", since_esa390, run<root<Short, RXE>>},
    {0xED15, "SQDB", since_esa390, run<root<Long, RXE>>},
};

} // namespace

void add_arithmetic() { add_stock_instructions(rows, extended_s370); }

} // namespace alcides::fp
