// The 128-bit integers that hold extended operands and intermediate results.
#pragma once

#include <bit>
#include <cstdint>

namespace alcides::fp {

using Wide = __uint128_t;

// The three sizes of a floating-point operand, in any radix.
using Short = uint32_t;
using Long = uint64_t;
using Extended = Wide;

template <class T> inline constexpr int size_in_bits = 8 * sizeof(T);
template <class T> inline constexpr T sign_bit = T{1} << (size_in_bits<T> - 1);

template <class T> constexpr bool is_negative(T value) { return (value & sign_bit<T>) != 0; }
template <class T> constexpr T with_sign(T value, bool negative) {
    return negative ? value | sign_bit<T> : value & ~sign_bit<T>;
}

template <class T = Wide> constexpr T low_ones(int count) { return (T{1} << count) - 1; }

constexpr uint64_t high_half(Wide value) { return static_cast<uint64_t>(value >> 64); }
constexpr uint64_t low_half(Wide value) { return static_cast<uint64_t>(value); }
constexpr Wide join(uint64_t high, uint64_t low) { return Wide{high} << 64 | low; }

constexpr int leading_zeros(Wide value) {
    return high_half(value) != 0 ? std::countl_zero(high_half(value))
                                 : 64 + std::countl_zero(low_half(value));
}

struct WideProduct {
    Wide high;
    Wide low;
};

constexpr WideProduct multiply_wide(Wide a, Wide b) {
    const Wide lowest = Wide{low_half(a)} * low_half(b);
    const Wide first = Wide{high_half(a)} * low_half(b) + high_half(lowest);
    const Wide second = Wide{low_half(a)} * high_half(b) + low_half(first);
    return {Wide{high_half(a)} * high_half(b) + high_half(first) + high_half(second),
            join(low_half(second), low_half(lowest))};
}

} // namespace alcides::fp
