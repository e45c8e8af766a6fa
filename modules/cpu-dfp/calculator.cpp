#include "calculator.hpp"

#include <decNumber.h>

#include <cmath>
#include <cstdlib>

namespace alcides::fp {
namespace {

constexpr int working_digits = 36;
constexpr int wide_digits = 39;
constexpr int longest_power_of_two = 6400; // digits, for the least extended DFP number
constexpr auto unit_base = static_cast<unsigned>(ten_to(DECDPUN));

decContext context_for(int digits, rounding method) {
    decContext context;
    decContextDefault(&context, DEC_INIT_BASE);
    context.traps = 0;
    context.digits = digits;
    context.round = method;
    return context;
}

// A decNumber ends in an array that its user makes as long as needed.
template <int Digits = wide_digits> class LibraryNumber {
public:
    LibraryNumber() { decNumberZero(get()); }

    explicit LibraryNumber(const Decimal& number) : LibraryNumber() {
        get()->bits = (number.negative ? DECNEG : 0) | (number.is(Kind::infinity) ? DECINF : 0);
        if (number.is_special()) {
            return;
        }
        get()->exponent = number.exponent;
        get()->digits = number.is(Kind::zero) ? 1 : number.digits();
        decNumberUnit* unit = units();
        for (Wide rest = number.significand; rest != 0; rest /= unit_base) {
            *unit++ = static_cast<decNumberUnit>(rest % unit_base);
        }
    }

    decNumber* get() { return reinterpret_cast<decNumber*>(bytes_); }

    Decimal value() {
        const bool negative = decNumberIsNegative(get());
        if (decNumberIsSpecial(get())) {
            return decNumberIsNaN(get()) ? default_decimal_nan : Decimal{Kind::infinity, negative};
        }
        Wide significand = 0;
        for (int unit = (get()->digits - 1) / DECDPUN; unit >= 0; --unit) {
            significand = significand * unit_base + units()[unit];
        }
        return Decimal::from(negative, significand, get()->exponent);
    }

private:
    decNumberUnit* units() {
        return reinterpret_cast<decNumberUnit*>(bytes_ + offsetof(decNumber, lsu));
    }

    alignas(
        decNumber) std::byte bytes_[sizeof(decNumber) + Digits / DECDPUN * sizeof(decNumberUnit)];
};

Decimal calculate(decltype(decNumberAdd) operation, const Decimal& a, const Decimal& b) {
    decContext context = context_for(working_digits, DEC_ROUND_05UP);
    LibraryNumber result;
    operation(result.get(), LibraryNumber(a).get(), LibraryNumber(b).get(), &context);
    return result.value();
}

Decimal times_power_of_two(const Decimal& number, int power, decContext& context) {
    decContext exact = context_for(longest_power_of_two, DEC_ROUND_DOWN);
    LibraryNumber<longest_power_of_two> factor;
    decNumberPower(factor.get(), LibraryNumber(Decimal::from(false, 2)).get(),
                   LibraryNumber(Decimal::from(false, static_cast<Wide>(std::abs(power)))).get(),
                   &exact);
    LibraryNumber result;
    (power < 0 ? decNumberDivide : decNumberMultiply)(result.get(), LibraryNumber(number).get(),
                                                      factor.get(), &context);
    return result.value();
}

} // namespace

Decimal add(const Decimal& a, const Decimal& b, Rounding method) {
    Decimal sum = calculate(decNumberAdd, a, b);
    if (sum.is(Kind::zero) && a.negative != b.negative) {
        sum.negative = method == Rounding::toward_negative;
    }
    return sum;
}

Decimal multiply(const Decimal& a, const Decimal& b) { return calculate(decNumberMultiply, a, b); }

Decimal divide(const Decimal& dividend, const Decimal& divisor) {
    return calculate(decNumberDivide, dividend, divisor);
}

std::partial_ordering compare(const Decimal& a, const Decimal& b) {
    if (a.is_nan() || b.is_nan()) {
        return std::partial_ordering::unordered;
    }
    const Decimal order = calculate(decNumberCompare, a, b);
    if (order.is(Kind::zero)) {
        return std::partial_ordering::equivalent;
    }
    return order.negative ? std::partial_ordering::less : std::partial_ordering::greater;
}

Decimal to_decimal(const Number& number) {
    const int scale = number.exponent - 119;
    decContext context = context_for(working_digits, DEC_ROUND_05UP);
    return times_power_of_two(Decimal::from(number.negative, number.units(scale)), scale, context);
}

Number to_binary(const Decimal& number) {
    // A power of two that leaves 118 to 124 bits, which is 38 digits at most, before the point.
    const int power =
        118 - static_cast<int>(std::floor(number.leading_exponent() * std::log2(10.0)));
    decContext context = context_for(wide_digits - 1, DEC_ROUND_DOWN);
    const auto [whole, conditions] =
        round_to_exponent(times_power_of_two(number, power, context), 0, Rounding::toward_zero);
    const bool inexact = conditions.inexact || (context.status & DEC_Inexact) != 0;
    return Number::from(number.negative, whole.significand | (inexact ? 1 : 0), -power);
}

} // namespace alcides::fp
