#include "float/ieee.hpp"

namespace alcides::fp {

Rounding required_method(Cpu& cpu, unsigned modifier, Rounding if_zero) {
    const std::optional<Rounding> method = named_method(modifier);
    cpu.require(method || modifier == 0);
    cpu.require(method != Rounding::prepare_for_shorter ||
                cpu.has(Facility::floating_point_extension));
    return method.value_or(if_zero);
}

void recognize(Cpu& cpu, Ieee exception) {
    if (traps(cpu, exception)) {
        cpu.raise(static_cast<DataCode>(exception));
    }
    cpu.fpc |= flag_of(exception);
}

std::optional<DataCode> flag_until_trap(Cpu& cpu, Conditions conditions, bool suppress_inexact) {
    constexpr uint8_t truncated = 0x08;
    constexpr uint8_t incremented = 0x0C;
    const uint8_t rounding = conditions.incremented ? incremented : truncated;
    const uint8_t detail = conditions.inexact ? rounding : 0;
    const struct {
        bool present;
        Ieee exception;
        uint8_t detail;
    } by_priority[] = {
        {conditions.overflow, Ieee::overflow, detail},
        {conditions.underflow, Ieee::underflow, detail},
        {conditions.inexact && !suppress_inexact, Ieee::inexact, detail},
        {conditions.quantum, Ieee::quantum, 0},
    };
    for (const auto& condition : by_priority) {
        if (condition.present && traps(cpu, condition.exception)) {
            return static_cast<DataCode>(static_cast<uint8_t>(condition.exception) |
                                         condition.detail);
        }
        cpu.fpc |= condition.present ? flag_of(condition.exception) : 0;
    }
    return std::nullopt;
}

void report(Cpu& cpu, Conditions conditions, bool suppress_inexact) {
    if (const auto code = flag_until_trap(cpu, conditions, suppress_inexact)) {
        cpu.raise(*code);
    }
}

} // namespace alcides::fp
