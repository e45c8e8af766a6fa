// Packed-decimal numbers. All 31 digits sit in one integer, and are worked on together.
#pragma once

#include <alcides/fast/storage.hpp>

namespace alcides {

using Quadword = __uint128_t;

// Four bits to a digit, without the sign.
using Digits = Quadword;

constexpr Quadword quadword(uint64_t high, uint64_t low) { return Quadword{high} << 64 | low; }

inline constexpr Digits digit_ones = quadword(0x1111'1111'1111'1111, 0x1111'1111'1111'1111);
inline constexpr unsigned preferred_plus = 0xC;
inline constexpr unsigned preferred_minus = 0xD;
inline constexpr uint8_t digit_zone = 0xF0;

constexpr unsigned sign_of(Quadword packed) { return static_cast<unsigned>(packed) & 0xF; }
constexpr bool is_sign(unsigned code) { return code > 9; }
constexpr bool is_minus(unsigned code) { return code == 0xB || code == preferred_minus; }

constexpr bool are_valid(Digits digits) {
    return (digits >> 3 & (digits >> 2 | digits >> 1) & digit_ones) == 0;
}

constexpr unsigned digits_in(unsigned bytes) { return 2 * bytes - 1; }

// The rightmost `count` digits, up to 31.
constexpr Digits rightmost(Digits digits, unsigned count) {
    return digits & ((Digits{1} << 4 * count) - 1);
}

struct Decimal {
    Digits digits;
    bool negative;

    [[nodiscard]] constexpr Quadword packed() const {
        return digits << 4 | (negative ? preferred_minus : preferred_plus);
    }
};

inline Decimal checked_decimal(Cpu& cpu, Quadword packed) {
    const unsigned sign = sign_of(packed);
    if (!is_sign(sign) || !are_valid(packed >> 4)) [[unlikely]] {
        cpu.raise(DataCode::general_operand);
    }
    return {packed >> 4, is_minus(sign)};
}

Quadword to_binary(Digits digits);

// The value must be less than 10 to the 32nd.
Digits to_digits(Quadword binary);

// A field of up to 16 bytes as a number. Two accesses that may overlap cover any length.
[[gnu::always_inline]] inline Quadword read_number(const Field& field) {
    const unsigned size = field.size;
    if (field.contiguous() && size > 8) {
        return quadword(load_big<uint64_t>(field.head) >> 8 * (16 - size),
                        load_big<uint64_t>(field.head + size - 8));
    }
    if (field.contiguous() && size >= 4) {
        return uint64_t{load_big<uint32_t>(field.head)} << 8 * (size - 4) |
               load_big<uint32_t>(field.head + size - 4);
    }
    Quadword value = 0;
    for (unsigned at = 0; at < size; ++at) {
        value = value << 8 | field[at];
    }
    return value;
}

// Stores as many of the rightmost bytes as the field has.
[[gnu::always_inline]] inline void write_number(const Field& field, Quadword value) {
    const unsigned size = field.size;
    const auto low = static_cast<uint64_t>(value);
    if (field.contiguous() && size > 8) {
        store_big(field.head, static_cast<uint64_t>(value >> 8 * (size - 8)));
        store_big(field.head + size - 8, low);
    } else if (field.contiguous() && size >= 4) {
        store_big(field.head, static_cast<uint32_t>(low >> 8 * (size - 4)));
        store_big(field.head + size - 4, static_cast<uint32_t>(low));
    } else {
        for (unsigned at = size; at-- > 0; value >>= 8) {
            field[at] = static_cast<uint8_t>(value);
        }
    }
}

} // namespace alcides
