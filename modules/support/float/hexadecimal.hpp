// The three hexadecimal floating-point formats.
#pragma once

#include "float/number.hpp"

#include <type_traits>

namespace alcides::fp {

inline constexpr int characteristic_bias = 64;
inline constexpr int max_characteristic = 127;

// An HFP number taken apart. Its characteristic may be out of range.
template <class T> struct Hex {
    static constexpr bool extended = std::is_same_v<T, Extended>;
    static constexpr int digits = extended ? 28 : 2 * static_cast<int>(sizeof(T)) - 2;
    static constexpr int fraction_bits = 4 * digits;

    // With room for a guard digit and a carry.
    using Fraction = std::conditional_t<extended, Wide, uint64_t>;

    bool negative = false;
    int characteristic = 0;
    Fraction fraction = 0;

    static Hex unpack(T encoded) {
        if constexpr (extended) {
            const auto high = Hex<Long>::unpack(high_half(encoded));
            const auto low = Hex<Long>::unpack(low_half(encoded));
            return {high.negative, high.characteristic,
                    Wide{high.fraction} << Hex<Long>::fraction_bits | low.fraction};
        } else {
            return {is_negative(encoded),
                    static_cast<int>(encoded >> fraction_bits) & max_characteristic,
                    encoded & low_ones<T>(fraction_bits)};
        }
    }

    // Normalized. A zero keeps its sign.
    static Hex truncated(const Number& number) {
        if (number.is(Kind::zero)) {
            return {number.negative};
        }
        const int exponent = (number.exponent >> 2) + 1;
        return {number.negative, exponent + characteristic_bias,
                static_cast<Fraction>(number.units(4 * exponent - fraction_bits))};
    }

    // To this format's precision, with an unbounded exponent.
    static Rounded<Number> round(const Number& number, Rounding method) {
        return round_to_multiple(number, truncated(number).scale(), method);
    }

    static Hex largest(bool negative) {
        return {negative, max_characteristic, low_ones<Fraction>(fraction_bits)};
    }

    // In a true zero, the low half has a zero characteristic as well.
    [[nodiscard]] T pack() const {
        if constexpr (extended) {
            if (characteristic == 0 && fraction == 0) {
                return join(high_part().pack(), high_part().pack());
            }
        }
        return pack_in_full();
    }

    // The characteristics wrap around.
    [[nodiscard]] T pack_in_full() const {
        if constexpr (extended) {
            return join(high_part().pack(), low_part().pack());
        } else {
            const auto wrapped = static_cast<T>(characteristic & max_characteristic);
            return with_sign(static_cast<T>(wrapped << fraction_bits | fraction), negative);
        }
    }

    [[nodiscard]] auto high_part() const {
        return Hex<Long>{negative, characteristic, low_half(fraction >> Hex<Long>::fraction_bits)};
    }

    [[nodiscard]] auto low_part() const {
        return Hex<Long>{negative, characteristic - Hex<Long>::digits,
                         low_half(fraction & low_ones(Hex<Long>::fraction_bits))};
    }

    // The power of two that the fraction's last bit stands for.
    [[nodiscard]] int scale() const {
        return 4 * (characteristic - characteristic_bias) - fraction_bits;
    }

    [[nodiscard]] Number value() const { return Number::from(negative, fraction, scale()); }

    // Shifts a carry out of the leftmost digit back into the fraction.
    [[nodiscard]] Hex carried() const {
        return fraction >> fraction_bits != 0 ? Hex{negative, characteristic + 1, fraction >> 4}
                                              : *this;
    }

    template <class To> [[nodiscard]] Hex<To> lengthened() const {
        return {negative, characteristic,
                typename Hex<To>::Fraction{fraction} << (Hex<To>::fraction_bits - fraction_bits)};
    }
};

} // namespace alcides::fp
