#include "decimal.hpp"

#include <algorithm>

namespace alcides::fp {

int Decimal::digits() const {
    return static_cast<int>(
        std::upper_bound(powers_of_ten.begin(), powers_of_ten.end(), significand) -
        powers_of_ten.begin());
}

Rounded<Decimal> round_to_exponent(const Decimal& number, int exponent, Rounding method) {
    const int places = exponent - number.exponent;
    if (number.is(Kind::zero)) {
        return {Decimal::from(number.negative, 0, exponent)};
    }
    if (places <= 0) {
        return {Decimal::from(number.negative, number.significand * ten_to(-places), exponent)};
    }
    Wide kept = 0;
    Dropped dropped = Dropped::under_half;
    if (places <= number.digits()) {
        const Wide unit = ten_to(places);
        kept = number.significand / unit;
        dropped = compare_with_half(number.significand - kept * unit, unit / 2);
    }
    const bool up = increments(method, number.negative, static_cast<unsigned>(kept % 10), dropped);
    return {Decimal::from(number.negative, kept + (up ? 1 : 0), exponent),
            {.inexact = dropped != Dropped::nothing, .incremented = up}};
}

Rounded<Decimal> round_to_digits(const Decimal& number, int digits, Rounding method) {
    auto result =
        round_to_exponent(number, number.exponent + std::max(number.digits() - digits, 0), method);
    if (result.value.significand == ten_to(digits)) {
        result.value.significand = ten_to(digits - 1);
        ++result.value.exponent;
    }
    return result;
}

Decimal DecimalFormat::clamped(const Decimal& number) const {
    const int exponent = std::clamp(number.exponent, min_exponent(), max_exponent());
    return round_to_exponent(number, exponent, Rounding::toward_zero).value;
}

Rounded<Decimal> DecimalFormat::round(const Decimal& precise, RoundingRules rules) const {
    if (precise.is_special()) {
        return {precise};
    }
    const bool tiny = is_tiny(precise); // judged before rounding
    if (tiny && !rules.trap_underflow) {
        auto denormalized =
            round_to_exponent(precise, std::max(precise.exponent, min_exponent()), rules.method);
        denormalized.conditions.underflow = denormalized.conditions.inexact;
        return denormalized;
    }
    auto result = round_to_digits(precise, precision, rules.method);
    result.conditions.underflow = tiny;
    result.conditions.overflow =
        precise.is(Kind::finite) && result.value.leading_exponent() >= max_exponent() + precision;
    if (result.conditions.overflow && !rules.trap_overflow) {
        const bool infinite = overflows_to_infinity(rules.method, precise.negative);
        return {infinite ? Decimal{Kind::infinity, precise.negative}
                         : Decimal::from(precise.negative, ten_to(precision) - 1, max_exponent()),
                {.overflow = true, .inexact = true, .incremented = infinite}};
    }
    if (!result.conditions.overflow && !tiny) {
        result.value = clamped(result.value);
    }
    return result;
}

} // namespace alcides::fp
