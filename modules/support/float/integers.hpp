// The fixed-point side of conversions to and from floating point.
#pragma once

#include "float/number.hpp"

#include <limits>

namespace alcides::fp {

struct SignedMagnitude {
    bool negative;
    Wide magnitude;

    template <class Integer> static SignedMagnitude of(Integer value) {
        const auto extended = static_cast<Wide>(value);
        return is_negative(extended) ? SignedMagnitude{true, -extended}
                                     : SignedMagnitude{false, extended};
    }

    // The end of the type's range on this number's side of zero.
    template <class Integer> [[nodiscard]] Integer limit() const {
        return negative ? std::numeric_limits<Integer>::min() : std::numeric_limits<Integer>::max();
    }

    template <class Integer> [[nodiscard]] bool fits() const {
        return magnitude <= of(limit<Integer>()).magnitude;
    }

    template <class Integer> [[nodiscard]] Integer saturated() const {
        return fits<Integer>() ? static_cast<Integer>(negative ? -magnitude : magnitude)
                               : limit<Integer>();
    }
};

// Stands for any magnitude that no register holds.
inline constexpr Wide huge_magnitude = ~Wide{0};

// Of a number that is already whole. A NaN counts as lower than any integer.
inline SignedMagnitude integer_value(const Number& whole) {
    const bool huge = whole.kind > Kind::finite || whole.exponent >= 64;
    return {whole.negative || whole.is_nan(), huge ? huge_magnitude : whole.units()};
}

} // namespace alcides::fp
