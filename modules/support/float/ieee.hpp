// The floating-point-control register, and the IEEE exceptions that BFP and DFP share.
#pragma once

#include "float/rounding.hpp"

#include <alcides/fast/cpu.hpp>

#include <compare>

namespace alcides::fp {

// Each has the same place in the FPC's mask byte, in its flag byte, and in the data-exception code.
enum class Ieee : uint8_t {
    invalid_operation = 0x80,
    division_by_zero = 0x40,
    overflow = 0x20,
    underflow = 0x10,
    inexact = 0x08,
    quantum = 0x04,
};

constexpr uint32_t mask_of(Ieee exception) { return static_cast<uint32_t>(exception) << 24; }
constexpr uint32_t flag_of(Ieee exception) { return static_cast<uint32_t>(exception) << 16; }

inline constexpr uint32_t fpc_flags = bit_mask<uint32_t>(8, 15);
inline constexpr uint32_t fpc_decimal_rounding = bit_mask<uint32_t>(25, 27);
inline constexpr uint32_t fpc_binary_rounding = bit_mask<uint32_t>(29, 31);

inline Rounding binary_rounding(const Cpu& cpu) {
    return static_cast<Rounding>(cpu.fpc & fpc_binary_rounding);
}

inline Rounding decimal_rounding(const Cpu& cpu) {
    return static_cast<Rounding>(bits(cpu.fpc, 25, 27));
}

inline bool traps(const Cpu& cpu, Ieee exception) { return (cpu.fpc & mask_of(exception)) != 0; }

inline RoundingRules rules_for(const Cpu& cpu, Rounding method) {
    return {method, traps(cpu, Ieee::overflow), traps(cpu, Ieee::underflow)};
}

// For a field that only the floating-point-extension facility gives a meaning: zero without it.
inline unsigned extension_field(const Cpu& cpu, unsigned field) {
    return field != 0 && cpu.has(Facility::floating_point_extension) ? field : 0;
}

// The IEEE-inexact-exception control, in an M4 field.
inline bool suppresses_inexact(unsigned m4) { return (m4 & 4) != 0; }

// Sets the flag, or traps. For an invalid operation or a division by zero, which a trap
// suppresses, it comes before any result is placed.
void recognize(Cpu& cpu, Ieee exception);

// Comes after the result and the condition code are placed.
void report(Cpu& cpu, Conditions conditions, bool suppress_inexact = false);

inline void set_comparison_cc(Cpu& cpu, std::partial_ordering order) {
    if (order == std::partial_ordering::unordered) {
        cpu.set_cc(3);
    } else if (std::is_eq(order)) {
        cpu.set_cc(0);
    } else {
        cpu.set_cc(std::is_lt(order) ? 1 : 2);
    }
}

// TEST DATA CLASS and TEST DATA GROUP: an address has two bits, plus and minus, for each of six
// categories.
inline void test_category(Cpu& cpu, Address selection, unsigned category, bool negative) {
    cpu.set_cc(bit(selection.value, 52 + 2 * category + (negative ? 1 : 0)) ? 1 : 0);
}

} // namespace alcides::fp
