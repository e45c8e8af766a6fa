// Decimal numbers, and how they are rounded into the three formats.
#pragma once

#include "float/number.hpp"

#include <array>
#include <cstddef>

namespace alcides::fp {

inline constexpr auto powers_of_ten = [] {
    std::array<Wide, 39> powers{1};
    for (size_t i = 1; i < powers.size(); ++i) {
        powers[i] = 10 * powers[i - 1];
    }
    return powers;
}();

constexpr Wide ten_to(int power) { return powers_of_ten[static_cast<size_t>(power)]; }

// The significand times 10 to the `exponent`. An infinity or a NaN has a significand too: the
// digits of its trailing field.
struct Decimal {
    Kind kind = Kind::zero;
    bool negative = false;
    int exponent = 0;
    Wide significand = 0;

    static Decimal from(bool negative, Wide significand, int exponent = 0) {
        return {significand == 0 ? Kind::zero : Kind::finite, negative, exponent, significand};
    }

    [[nodiscard]] bool is(Kind which) const { return kind == which; }
    [[nodiscard]] bool is_nan() const { return kind >= Kind::quiet_nan; }
    [[nodiscard]] bool is_special() const { return kind >= Kind::infinity; }

    // Significant digits: none in a zero.
    [[nodiscard]] int digits() const;
    [[nodiscard]] int leading_exponent() const { return exponent + digits() - 1; }

    [[nodiscard]] Decimal scaled(int power) const {
        return {kind, negative, exponent + power, significand};
    }

    Decimal operator-() const { return {kind, !negative, exponent, significand}; }
};

inline constexpr Decimal default_decimal_nan{Kind::quiet_nan};

// The same value, or the rounded one, with another exponent. The significand must fit in 38 digits.
Rounded<Decimal> round_to_exponent(const Decimal& number, int exponent, Rounding method);

Rounded<Decimal> round_to_digits(const Decimal& number, int digits, Rounding method);

struct DecimalFormat {
    int precision;
    int bias;
    int continuation_bits; // of the exponent

    [[nodiscard]] constexpr int min_exponent() const { return -bias; }
    [[nodiscard]] constexpr int max_exponent() const { return (3 << continuation_bits) - 1 - bias; }

    // By how many powers of ten a trap brings a result back into range.
    [[nodiscard]] constexpr int trap_scale() const { return 9 << (continuation_bits - 2); }

    [[nodiscard]] bool is_tiny(const Decimal& number) const {
        return number.is(Kind::finite) &&
               number.leading_exponent() < min_exponent() + precision - 1;
    }

    // The member of the number's cohort with the nearest exponent that this format has.
    [[nodiscard]] Decimal clamped(const Decimal& number) const;

    // After a trap the result has this format's precision, but is out of its range.
    [[nodiscard]] Rounded<Decimal> round(const Decimal& precise, RoundingRules rules) const;
};

template <class T>
inline constexpr DecimalFormat decimal = sizeof(T) == 4   ? DecimalFormat{7, 101, 6}
                                         : sizeof(T) == 8 ? DecimalFormat{16, 398, 8}
                                                          : DecimalFormat{34, 6176, 12};

} // namespace alcides::fp
