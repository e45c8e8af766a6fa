#include "float/number.hpp"

namespace alcides::fp {
namespace {

Wide sticky(Wide lost) { return lost != 0 ? 1 : 0; }

Wide shift_right_sticky(Wide value, int count) {
    return count > 127 ? sticky(value) : value >> count | sticky(value & low_ones(count));
}

std::strong_ordering compare_magnitudes(const Number& a, const Number& b) {
    if (a.kind != b.kind || !a.is(Kind::finite)) {
        return a.kind <=> b.kind;
    }
    return a.exponent != b.exponent ? a.exponent <=> b.exponent : a.significand <=> b.significand;
}

// The quotient of two significands, with `places` bits after the point and then a sticky bit.
Wide long_division(Wide dividend, Wide divisor, int places) {
    Wide remainder = dividend >> 1;
    divisor >>= 1;
    Wide quotient = 0;
    for (int place = 0; place <= places; ++place) {
        const bool fits = remainder >= divisor;
        quotient = quotient << 1 | (fits ? 1 : 0);
        remainder = (fits ? remainder - divisor : remainder) << 1;
    }
    return quotient << 1 | sticky(remainder);
}

} // namespace

Number add(const Number& a, const Number& b, Rounding method) {
    const auto order = compare_magnitudes(a, b);
    const bool subtracting = a.negative != b.negative;
    if (subtracting && std::is_eq(order)) {
        return a.is(Kind::infinity) ? default_nan
                                    : Number{Kind::zero, method == Rounding::toward_negative};
    }
    const Number& larger = std::is_lt(order) ? b : a;
    const Number& smaller = std::is_lt(order) ? a : b;
    if (larger.is(Kind::infinity) || smaller.is(Kind::zero)) {
        return larger;
    }
    const Wide first = larger.significand >> 1; // room for a carry
    const Wide second =
        shift_right_sticky(smaller.significand, larger.exponent - smaller.exponent + 1);
    return Number::from(larger.negative, subtracting ? first - second : first + second,
                        larger.exponent - 126);
}

Number multiply(const Number& a, const Number& b) {
    const bool negative = a.negative != b.negative;
    const bool zero = a.is(Kind::zero) || b.is(Kind::zero);
    if (a.is(Kind::infinity) || b.is(Kind::infinity)) {
        return zero ? default_nan : Number{Kind::infinity, negative};
    }
    const auto [high, low] = multiply_wide(a.significand, b.significand);
    return Number::from(negative, high | sticky(low), a.exponent + b.exponent - 126);
}

Number divide(const Number& dividend, const Number& divisor, int precision) {
    const bool negative = dividend.negative != divisor.negative;
    if (!dividend.is(Kind::finite) || !divisor.is(Kind::finite)) {
        if (dividend.kind == divisor.kind) {
            return default_nan;
        }
        return {dividend.kind > divisor.kind ? Kind::infinity : Kind::zero, negative};
    }
    const int scale = dividend.exponent - divisor.exponent;
    if (precision < 64 && low_half(divisor.significand) == 0) {
        const uint64_t by = high_half(divisor.significand);
        const Wide quotient = dividend.significand / by;
        const Wide remainder = dividend.significand - quotient * by;
        return Number::from(negative, quotient << 1 | sticky(remainder), scale - 65);
    }
    const int places = precision + 1;
    return Number::from(negative, long_division(dividend.significand, divisor.significand, places),
                        scale - places - 1);
}

Number square_root(const Number& radicand, int precision) {
    if (radicand.negative && !radicand.is(Kind::zero)) {
        return default_nan;
    }
    if (!radicand.is(Kind::finite)) {
        return radicand;
    }
    // Each pair of the radicand's bits yields one bit of the root.
    Wide pairs = radicand.significand >> (radicand.exponent % 2 == 0 ? 1 : 0);
    Wide root = 0;
    Wide remainder = 0;
    for (int place = 0; place <= precision; ++place) {
        remainder = remainder << 2 | pairs >> 126;
        pairs <<= 2;
        const Wide trial = root << 2 | 1;
        const bool fits = remainder >= trial;
        root = root << 1 | (fits ? 1 : 0);
        remainder -= fits ? trial : 0;
    }
    return Number::from(false, root << 1 | sticky(remainder | pairs),
                        (radicand.exponent >> 1) - precision - 1);
}

std::partial_ordering compare(const Number& a, const Number& b) {
    if (a.is_nan() || b.is_nan()) {
        return std::partial_ordering::unordered;
    }
    if (a.negative != b.negative && !(a.is(Kind::zero) && b.is(Kind::zero))) {
        return b.negative <=> a.negative;
    }
    return a.negative ? compare_magnitudes(b, a) : compare_magnitudes(a, b);
}

Rounded<Number> round_to_multiple(const Number& number, int scale, Rounding method) {
    const int kept_bits = number.exponent + 1 - scale;
    if (!number.is(Kind::finite) || kept_bits > 127) {
        return {number};
    }
    const Wide kept = number.units(scale);
    const Dropped dropped =
        kept_bits < 0 ? Dropped::under_half
                      : compare_with_half(number.significand << kept_bits, sign_bit<Wide>);
    const bool up = increments(method, number.negative, low_half(kept) % 2, dropped);
    return {Number::from(number.negative, kept + (up ? 1 : 0), scale),
            {.inexact = dropped != Dropped::nothing, .incremented = up}};
}

} // namespace alcides::fp
