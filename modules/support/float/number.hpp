// Binary arithmetic with an unbounded exponent, the same for every format.
#pragma once

#include "float/rounding.hpp"
#include "float/wide.hpp"

#include <compare>

namespace alcides::fp {

enum class Kind : uint8_t { zero, finite, infinity, quiet_nan, signaling_nan };

// A finite number is 1.f times 2 to the `exponent`, with that 1 as the leftmost bit of
// `significand`. Where a result is not exact its rightmost bits are not all zero, which is all
// that rounding needs to know. A NaN keeps its payload at the left of `significand`.
struct Number {
    Kind kind = Kind::zero;
    bool negative = false;
    int exponent = 0;
    Wide significand = 0;

    // `integer` times 2 to the `scale`.
    static Number from(bool negative, Wide integer, int scale = 0) {
        if (integer == 0) {
            return {Kind::zero, negative};
        }
        const int zeros = leading_zeros(integer);
        return {Kind::finite, negative, scale + 127 - zeros, integer << zeros};
    }

    [[nodiscard]] bool is(Kind which) const { return kind == which; }
    [[nodiscard]] bool is_nan() const { return kind >= Kind::quiet_nan; }

    // The magnitude in units of 2 to the `scale`, truncated. It must fit.
    [[nodiscard]] Wide units(int scale = 0) const {
        const int shift = scale + 127 - exponent;
        return is(Kind::zero) || shift > 127 ? 0 : significand >> shift;
    }

    [[nodiscard]] Number scaled(int power) const {
        return {kind, negative, exponent + power, significand};
    }

    Number operator-() const { return {kind, !negative, exponent, significand}; }
};

inline constexpr Number default_nan{Kind::quiet_nan};

// These take no NaN, and yield the default NaN where the operation is invalid. Operands are exact
// and have at most 120 bits. `precision` is the most that the result will be rounded to.
Number add(const Number& a, const Number& b, Rounding method);
Number multiply(const Number& a, const Number& b);
Number divide(const Number& dividend, const Number& divisor, int precision);
Number square_root(const Number& radicand, int precision);

std::partial_ordering compare(const Number& a, const Number& b);

// To a multiple of 2 to the `scale`.
Rounded<Number> round_to_multiple(const Number& number, int scale, Rounding method);

inline Rounded<Number> round_to_precision(const Number& number, int precision, Rounding method) {
    return round_to_multiple(number, number.exponent + 1 - precision, method);
}

} // namespace alcides::fp
