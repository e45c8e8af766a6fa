// Results and condition codes that several families share.
#pragma once

#include <alcides/fast/cpu.hpp>

namespace alcides::general {

// 0 for equal, 1 for first low, 2 for first high.
template <class T> constexpr unsigned comparison_code(T first, T second) {
    return unsigned{first != second} + unsigned{first > second};
}

template <class T> constexpr unsigned sign_code(T value) { return comparison_code(value, T{0}); }

constexpr bool selects(unsigned mask, unsigned code) { return (mask << code & 8) != 0; }

// Comes last, since the operation is completed even when the overflow interrupts.
template <class T> void set_arithmetic_cc(Cpu& cpu, T result, bool overflow) {
    if (overflow) [[unlikely]] {
        cpu.set_cc(3);
        cpu.require(!cpu.enabled(ProgramMask::fixed_point_overflow),
                    Exception::fixed_point_overflow);
    } else {
        cpu.set_cc(sign_code(result));
    }
}

// Signed types overflow, and unsigned ones carry.
template <class T> struct Sum {
    T value;
    bool overflow;

    void set_cc(Cpu& cpu) const {
        if constexpr (std::is_signed_v<T>) {
            set_arithmetic_cc(cpu, value, overflow);
        } else {
            cpu.set_cc(2 * unsigned{overflow} + unsigned{value != 0});
        }
    }
};

template <class T> Sum<T> sum(T first, T second) {
    T value;
    const bool overflow = __builtin_add_overflow(first, second, &value);
    return {value, overflow};
}

// A logical subtraction carries when it does not borrow.
template <class T> Sum<T> difference(T first, T second) {
    T value;
    const bool overflow = __builtin_sub_overflow(first, second, &value);
    return {value, std::is_signed_v<T> ? overflow : !overflow};
}

enum class Logic : uint8_t { and_, or_, xor_, nand, nor, not_xor, and_not, or_not };

template <Logic Which, class T> constexpr T combine(T first, T second) {
    switch (Which) {
    case Logic::and_: return first & second;
    case Logic::or_: return first | second;
    case Logic::xor_: return first ^ second;
    case Logic::nand: return static_cast<T>(~(first & second));
    case Logic::nor: return static_cast<T>(~(first | second));
    case Logic::not_xor: return static_cast<T>(~(first ^ second));
    case Logic::and_not: return static_cast<T>(first & ~second);
    case Logic::or_not: return static_cast<T>(first | ~second);
    }
}

inline void trap_if(Cpu& cpu, bool condition) {
    if (condition) [[unlikely]] {
        cpu.raise(DataCode::compare_and_trap);
    }
}

} // namespace alcides::general
