// What all BFP instructions do with their operands and results.
#pragma once

#include "float/binary.hpp"
#include "float/ieee.hpp"
#include "float/registers.hpp"

namespace alcides::fp {

// Starts an instruction whose first operand is a T.
template <class T> void begin(Cpu& cpu, unsigned r1) {
    require_afp_control(cpu, DataCode::bfp_instruction);
    require_pair_if_extended<T>(cpu, r1);
}

template <class T, class Format> T second(Cpu& cpu, Format insn) {
    return second_operand<T, require_pair_if_extended<T>>(cpu, insn);
}

// The method that a modifier field selects.
inline Rounding rounding_method(Cpu& cpu, unsigned modifier) {
    return required_method(cpu, modifier, binary_rounding(cpu));
}

// For the outcome of arithmetic on numbers, where a NaN means an invalid operation.
inline Number validated(Cpu& cpu, const Number& result) {
    if (result.is_nan()) {
        recognize(cpu, Ieee::invalid_operation);
    }
    return result;
}

inline Number quieted(Cpu& cpu, const Number& operand) {
    return propagated_nan(cpu, {operand}).value_or(operand);
}

template <class T> void set_result_cc(Cpu& cpu, T result) {
    const T magnitude = with_sign(result, false);
    if (magnitude == 0) {
        cpu.set_cc(0);
    } else if (magnitude > binary_infinity<T>) {
        cpu.set_cc(3);
    } else {
        cpu.set_cc(is_negative(result) ? 1 : 2);
    }
}

// Rounds a result into a register, and returns what is left to report.
template <class T> Conditions place(Cpu& cpu, unsigned r, const Number& precise, Rounding method) {
    const auto [result, conditions] = binary<T>.fit(precise, rules_for(cpu, method));
    write_fpr(cpu, r, pack_binary<T>(result));
    return conditions;
}

} // namespace alcides::fp
