// The floating-point-control register, and the IEEE exceptions that BFP and DFP share.
#pragma once

#include "float/integers.hpp"

#include <alcides/fast/formats.hpp>

#include <initializer_list>
#include <optional>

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

// The method that a modifier field names, if any.
constexpr std::optional<Rounding> named_method(unsigned modifier) {
    switch (modifier) {
    case 1: return Rounding::nearest_away;
    case 3: return Rounding::prepare_for_shorter;
    case 4: return Rounding::nearest_even;
    case 5: return Rounding::toward_zero;
    case 6: return Rounding::toward_positive;
    case 7: return Rounding::toward_negative;
    default: return std::nullopt;
    }
}

// For BFP and HFP, where any other value but zero is a specification exception.
Rounding required_method(Cpu& cpu, unsigned modifier, Rounding if_zero);

// The IEEE-inexact-exception control, in an M4 field.
inline bool suppresses_inexact(unsigned m4) { return (m4 & 4) != 0; }

// Sets the flag, or traps. For an invalid operation or a division by zero, which a trap
// suppresses, it comes before any result is placed.
void recognize(Cpu& cpu, Ieee exception);

// Sets the flags, up to the first condition that traps, and returns that one's code.
std::optional<DataCode> flag_until_trap(Cpu& cpu, Conditions conditions, bool suppress_inexact);

// Comes after the result and the condition code are placed.
void report(Cpu& cpu, Conditions conditions, bool suppress_inexact = false);

// The NaN that becomes the result, if any: the first signaling one, or else the first quiet one.
template <class Value>
std::optional<Value> propagated_nan(Cpu& cpu, std::initializer_list<Value> operands) {
    std::optional<Value> first_quiet;
    for (Value operand : operands) {
        if (operand.is(Kind::signaling_nan)) {
            recognize(cpu, Ieee::invalid_operation);
            operand.kind = Kind::quiet_nan;
            return operand;
        }
        if (operand.is(Kind::quiet_nan) && !first_quiet) {
            first_quiet = operand;
        }
    }
    return first_quiet;
}

template <class Value> void set_value_cc(Cpu& cpu, const Value& value) {
    if (value.is_nan()) {
        cpu.set_cc(3);
    } else if (value.is(Kind::zero)) {
        cpu.set_cc(0);
    } else {
        cpu.set_cc(value.negative ? 1 : 2);
    }
}

// Ends CONVERT TO FIXED and CONVERT TO LOGICAL. An invalid one reports `if_invalid` as well.
template <class Integer, class Value>
void place_integer(Cpu& cpu, RRFc insn, const Value& source, Rounded<SignedMagnitude> whole,
                   Conditions if_invalid) {
    if (whole.value.fits<Integer>()) {
        set_value_cc(cpu, source);
    } else {
        recognize(cpu, Ieee::invalid_operation);
        cpu.set_cc(3);
        whole.conditions = if_invalid;
    }
    cpu.set_gpr(insn.r1, whole.value.saturated<Integer>());
    report(cpu, whole.conditions, suppresses_inexact(extension_field(cpu, insn.m4)));
}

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
