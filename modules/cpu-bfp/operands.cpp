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

} // namespace alcides::fp
