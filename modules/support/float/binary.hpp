// The three binary floating-point formats.
#pragma once

#include "float/number.hpp"

namespace alcides::fp {

struct BinaryFormat {
    int precision;
    int max_exponent; // also the bias

    [[nodiscard]] constexpr int fraction_bits() const { return precision - 1; }
    [[nodiscard]] constexpr int min_exponent() const { return 1 - max_exponent; }
    [[nodiscard]] constexpr int subnormal_scale() const { return min_exponent() - fraction_bits(); }

    // By how many powers of two a trap brings a result back into range.
    [[nodiscard]] constexpr int trap_scale() const { return 3 * (max_exponent + 1) / 2; }

    [[nodiscard]] bool is_tiny(const Number& number) const {
        return number.is(Kind::finite) && number.exponent < min_exponent();
    }
    [[nodiscard]] bool is_too_large(const Number& number) const {
        return number.is(Kind::finite) && number.exponent > max_exponent;
    }
    [[nodiscard]] Number largest(bool negative) const {
        return Number::from(negative, low_ones(precision), max_exponent - fraction_bits());
    }

    // After a trap the result has this format's precision, but is out of its range.
    [[nodiscard]] Rounded<Number> round(const Number& precise, RoundingRules rules) const;

    // The same, with the result of a trap scaled.
    [[nodiscard]] Rounded<Number> fit(const Number& precise, RoundingRules rules) const;
};

template <class T>
inline constexpr BinaryFormat binary = sizeof(T) == 4   ? BinaryFormat{24, 127}
                                       : sizeof(T) == 8 ? BinaryFormat{53, 1023}
                                                        : BinaryFormat{113, 16383};

template <class T> inline constexpr T binary_unit = T{1} << binary<T>.fraction_bits();
template <class T> inline constexpr T binary_infinity = sign_bit<T> - binary_unit<T>;

namespace detail {
template <class T> inline constexpr T quiet_bit = binary_unit<T> >> 1;
template <class T> inline constexpr int payload_shift = 129 - binary<T>.fraction_bits();
} // namespace detail

template <class T> Number unpack_binary(T encoded) {
    constexpr BinaryFormat format = binary<T>;
    const bool negative = is_negative(encoded);
    const T magnitude = with_sign(encoded, false);
    const T fraction = encoded % binary_unit<T>;
    if (magnitude == binary_infinity<T>) {
        return {Kind::infinity, negative};
    }
    if (magnitude > binary_infinity<T>) {
        return {(fraction & detail::quiet_bit<T>) != 0 ? Kind::quiet_nan : Kind::signaling_nan,
                negative, 0, Wide{fraction} << detail::payload_shift<T>};
    }
    if (magnitude < binary_unit<T>) {
        return Number::from(negative, fraction, format.subnormal_scale());
    }
    return {Kind::finite, negative,
            static_cast<int>(magnitude / binary_unit<T>) - format.max_exponent,
            Wide{binary_unit<T> | fraction} << (128 - format.precision)};
}

// The number must be one that the format has. A NaN becomes quiet, and keeps what payload fits.
template <class T> T pack_binary(const Number& number) {
    constexpr BinaryFormat format = binary<T>;
    T magnitude = 0;
    if (number.is_nan()) {
        magnitude = binary_infinity<T> | detail::quiet_bit<T> |
                    static_cast<T>(number.significand >> detail::payload_shift<T>);
    } else if (number.is(Kind::infinity)) {
        magnitude = binary_infinity<T>;
    } else if (format.is_tiny(number)) {
        magnitude = static_cast<T>(number.units(format.subnormal_scale()));
    } else if (number.is(Kind::finite)) {
        // The leading one of the significand carries into the exponent.
        magnitude = static_cast<T>(number.exponent - format.min_exponent()) * binary_unit<T> +
                    static_cast<T>(number.significand >> (128 - format.precision));
    }
    return with_sign(magnitude, number.negative);
}

} // namespace alcides::fp
