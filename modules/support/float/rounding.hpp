// Rounding methods, and what rounding can report.
#pragma once

#include <cstdint>

namespace alcides::fp {

// Numbered as in the FPC register.
enum class Rounding : uint8_t {
    nearest_even,
    toward_zero,
    toward_positive,
    toward_negative,
    nearest_away,
    nearest_toward_zero,
    away_from_zero,
    prepare_for_shorter,
};

// What rounding drops, against one unit in the last place that it keeps.
enum class Dropped : uint8_t { nothing, under_half, half, over_half };

template <class T> constexpr Dropped compare_with_half(T dropped, T half) {
    if (dropped == 0) {
        return Dropped::nothing;
    }
    if (dropped == half) {
        return Dropped::half;
    }
    return dropped < half ? Dropped::under_half : Dropped::over_half;
}

// Whether the magnitude goes up. The last digit that is kept may be binary or decimal.
constexpr bool increments(Rounding method, bool negative, unsigned last_digit, Dropped dropped) {
    if (dropped == Dropped::nothing) {
        return false;
    }
    switch (method) {
    case Rounding::nearest_even:
        return dropped == Dropped::over_half || (dropped == Dropped::half && last_digit % 2 != 0);
    case Rounding::toward_zero: return false;
    case Rounding::toward_positive: return !negative;
    case Rounding::toward_negative: return negative;
    case Rounding::nearest_away: return dropped >= Dropped::half;
    case Rounding::nearest_toward_zero: return dropped == Dropped::over_half;
    case Rounding::away_from_zero: return true;
    case Rounding::prepare_for_shorter: return last_digit % 5 == 0;
    }
    return false;
}

// Otherwise an overflow yields the largest finite number.
constexpr bool overflows_to_infinity(Rounding method, bool negative) {
    return increments(method, negative, 1, Dropped::over_half);
}

// The IEEE conditions that let an instruction complete.
struct Conditions {
    bool overflow = false;
    bool underflow = false;
    bool inexact = false;
    bool incremented = false;
    bool quantum = false;
};

template <class T> struct Rounded {
    T value;
    Conditions conditions{};
};

// How to fit a result into a format. A trap asks for a scaled result in place of the default one.
struct RoundingRules {
    Rounding method = Rounding::nearest_even;
    bool trap_overflow = false;
    bool trap_underflow = false;

    [[nodiscard]] bool trap(Conditions conditions) const {
        return (conditions.overflow && trap_overflow) || (conditions.underflow && trap_underflow);
    }
};

} // namespace alcides::fp
