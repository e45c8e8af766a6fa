// The arithmetic operations, each in two forms: `precise` defines it, and `on_host` is the same
// on the host's floating-point unit.
#pragma once

#include "operands.hpp"

namespace alcides::fp {

struct Add {
    static constexpr bool sets_cc = true;
    static auto on_host(auto a, auto b) { return a + b; }
    static Number precise(Cpu& cpu, int /*precision*/, const Number& a, const Number& b) {
        return add(a, b, binary_rounding(cpu));
    }
};

struct Subtract {
    static constexpr bool sets_cc = true;
    static auto on_host(auto a, auto b) { return a - b; }
    static Number precise(Cpu& cpu, int /*precision*/, const Number& a, const Number& b) {
        return add(a, -b, binary_rounding(cpu));
    }
};

struct Multiply {
    static constexpr bool sets_cc = false;
    static auto on_host(auto a, auto b) { return a * b; }
    static Number precise(Cpu& /*cpu*/, int /*precision*/, const Number& a, const Number& b) {
        return multiply(a, b);
    }
};

struct Divide {
    static constexpr bool sets_cc = false;
    static auto on_host(auto a, auto b) { return a / b; }
    static Number precise(Cpu& cpu, int precision, const Number& a, const Number& b) {
        if (a.is(Kind::finite) && b.is(Kind::zero)) {
            recognize(cpu, Ieee::division_by_zero);
        }
        return divide(a, b, precision);
    }
};

struct SquareRoot {
    static constexpr bool sets_cc = false;
    static float on_host(float a) { return __builtin_sqrtf(a); }
    static double on_host(double a) { return __builtin_sqrt(a); }
    static Number precise(Cpu& /*cpu*/, int precision, const Number& a) {
        return square_root(a, precision);
    }
};

// Only for short and long operands, whose product is exact.
template <bool Subtracting> struct Fused {
    static constexpr bool sets_cc = false;
    static float on_host(float a, float b, float c) {
        return __builtin_fmaf(a, b, Subtracting ? -c : c);
    }
    static double on_host(double a, double b, double c) {
        return __builtin_fma(a, b, Subtracting ? -c : c);
    }
    static Number precise(Cpu& cpu, int /*precision*/, const Number& a, const Number& b,
                          const Number& c) {
        const Number product = multiply(a, b);
        return product.is_nan() ? product
                                : add(product, Subtracting ? -c : c, binary_rounding(cpu));
    }
};

using MultiplyAndAdd = Fused<false>;
using MultiplyAndSubtract = Fused<true>;

} // namespace alcides::fp
