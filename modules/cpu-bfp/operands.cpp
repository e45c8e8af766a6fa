#include "operands.hpp"

namespace alcides::fp {

Rounding rounding_method(Cpu& cpu, unsigned modifier) {
    switch (modifier) {
    case 0: return binary_rounding(cpu);
    case 1: return Rounding::nearest_away;
    case 3:
        cpu.require(cpu.has(Facility::floating_point_extension));
        return Rounding::prepare_for_shorter;
    case 4: return Rounding::nearest_even;
    case 5: return Rounding::toward_zero;
    case 6: return Rounding::toward_positive;
    case 7: return Rounding::toward_negative;
    default: cpu.raise(Exception::specification);
    }
}

std::optional<Number> propagated_nan(Cpu& cpu, std::initializer_list<Number> operands) {
    std::optional<Number> first_quiet;
    for (const Number& operand : operands) {
        if (operand.is(Kind::signaling_nan)) {
            recognize(cpu, Ieee::invalid_operation);
            return operand;
        }
        if (operand.is(Kind::quiet_nan) && !first_quiet) {
            first_quiet = operand;
        }
    }
    return first_quiet;
}

} // namespace alcides::fp
