// What all HFP instructions do with their operands and results.
#pragma once

#include "float/hexadecimal.hpp"
#include "float/registers.hpp"

namespace alcides::fp {

template <class T> Hex<T> in_register(Cpu& cpu, unsigned r) {
    require_register<T>(cpu, r);
    return Hex<T>::unpack(read_fpr<T>(cpu, r));
}

template <class T, class Format> Hex<T> second(Cpu& cpu, Format insn) {
    return Hex<T>::unpack(second_operand<T>(cpu, insn));
}

template <class T> void set_result_cc(Cpu& cpu, const Hex<T>& result) {
    if (result.fraction == 0) {
        cpu.set_cc(0);
    } else {
        cpu.set_cc(result.negative ? 1 : 2);
    }
}

// Without its interruption, an exponent underflow yields a true zero.
template <class T> bool vanishes(const Cpu& cpu, const Hex<T>& result) {
    return result.characteristic < 0 && !cpu.enabled(ProgramMask::exponent_underflow);
}

// Completes the operation, and then interrupts if the characteristic wrapped around.
template <class T> void place(Cpu& cpu, unsigned r, const Hex<T>& result) {
    if (vanishes(cpu, result)) {
        write_fpr(cpu, r, T{0});
        return;
    }
    write_fpr(cpu, r, result.pack());
    cpu.require(result.characteristic <= max_characteristic, Exception::hfp_exponent_overflow);
    cpu.require(result.characteristic >= 0, Exception::hfp_exponent_underflow);
}

// Normalizes and truncates. A zero becomes a positive true zero.
template <class T> void place_truncated(Cpu& cpu, unsigned r, const Number& precise) {
    place(cpu, r, precise.is(Kind::zero) ? Hex<T>{} : Hex<T>::truncated(precise));
}

// Aligns two fractions and adds them, keeping `guard_digits` more digits at the right. A carry
// stays at the left.
template <class T> Hex<T> intermediate_sum(const Hex<T>& a, const Hex<T>& b, int guard_digits) {
    const int characteristic =
        a.characteristic > b.characteristic ? a.characteristic : b.characteristic;
    const auto aligned = [=](const Hex<T>& operand) {
        const int shift = characteristic - operand.characteristic;
        return shift > Hex<T>::digits ? 0 : operand.fraction << 4 * guard_digits >> 4 * shift;
    };
    const auto first = aligned(a);
    const auto other = aligned(b);
    if (a.negative == b.negative) {
        return {a.negative, characteristic, first + other};
    }
    return first > other ? Hex<T>{a.negative, characteristic, first - other}
                         : Hex<T>{b.negative, characteristic, other - first};
}

} // namespace alcides::fp
