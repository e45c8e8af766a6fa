// Binary floating point on the host's unit.
//
// The host rounds to nearest and reports nothing. That gives the architected outcome when the guest
// rounds the same way, the result is far from both ends of the range, and either the inexact flag
// is already set and masked or the result is exact. Everything else bails out.
#include "backend/x86_64/emitter.hpp"

namespace alcides::translator::x86_64 {
namespace {

using namespace Xbyak::util;
using ir::Code;

constexpr uint32_t inexact_mask = 0x0800'0000;
constexpr uint32_t inexact_flag = 0x0008'0000;
constexpr uint32_t rounding_mode = 0x0000'0007;

constexpr Xbyak::Xmm first{0};
constexpr Xbyak::Xmm second{1};
constexpr Xbyak::Xmm result{2};
constexpr Xbyak::Xmm trial{3};

void bits_of(Assembler& x, const Reg64& bits, const Xbyak::Xmm& value, unsigned size) {
    size == 8 ? x.vmovq(bits, value) : x.vmovd(bits.cvt32(), value);
}

void compare(Assembler& x, const Xbyak::Xmm& a, const Xbyak::Xmm& b, unsigned size) {
    size == 8 ? x.vucomisd(a, b) : x.vucomiss(a, b);
}

void compute(Assembler& x, Code code, unsigned size, const Xbyak::Xmm& to, const Xbyak::Xmm& a,
             const Xbyak::Xmm& b) {
    switch (code) {
    case Code::float_add: return size == 8 ? x.vaddsd(to, a, b) : x.vaddss(to, a, b);
    case Code::float_subtract: return size == 8 ? x.vsubsd(to, a, b) : x.vsubss(to, a, b);
    case Code::float_multiply: return size == 8 ? x.vmulsd(to, a, b) : x.vmulss(to, a, b);
    default: return size == 8 ? x.vdivsd(to, a, b) : x.vdivss(to, a, b);
    }
}

// Sets the flags to "above" unless the exponent is well inside its range. The lower margin keeps a
// product's rounding error from underflowing.
void test_exponent(Assembler& x, const Xbyak::Xmm& value, unsigned size) {
    const unsigned largest = size == 8 ? 0x7FF : 0xFF;
    const unsigned margin = size == 8 ? 128 : 64;
    bits_of(x, scratch, value, size);
    x.shr(scratch, size == 8 ? 52 : 23);
    x.and_(ecx, largest);
    x.sub(ecx, margin);
    x.cmp(ecx, largest - 1 - margin);
}

// Sets the flags to "equal" for a zero of either sign.
void test_zero(Assembler& x, const Xbyak::Xmm& value, unsigned size) {
    bits_of(x, scratch, value, size);
    x.add(sized(scratch, size), sized(scratch, size));
}

} // namespace

void Emitter::load_float(const Xbyak::Xmm& to, Value value, unsigned size) {
    if (has_host_register(value)) {
        size == 8 ? x.vmovq(to, host_register(value)) : x.vmovd(to, host_register(value).cvt32());
    } else {
        size == 8 ? x.vmovsd(to, home(value, 8)) : x.vmovss(to, home(value, 4));
    }
}

// A zero that no underflow made is exact, and so needs no other check than the rounding mode's.
void Emitter::bail_unless_exact_zero(const Op& op) {
    test_zero(x, result, op.size);
    bail_if(If::unequal);
    if (op.code == Code::float_multiply || op.code == Code::float_divide) {
        test_zero(x, first, op.size);
        if (op.code == Code::float_multiply) {
            const Jump first_is_zero = x.jump(If::equal);
            test_zero(x, second, op.size);
            x.land(first_is_zero);
        }
        bail_if(If::unequal);
    }
}

void Emitter::bail_unless_exact(const Op& op) {
    const auto bail_unless_trial_is = [&](const Xbyak::Xmm& expected) {
        compare(x, trial, expected, op.size);
        bail_if(If::unequal);
    };
    if (op.code == Code::float_add || op.code == Code::float_subtract) {
        // Of the two ways to undo a sum, one is always exact itself.
        const bool adds = op.code == Code::float_add;
        compute(x, adds ? Code::float_subtract : Code::float_add, op.size, trial, result, second);
        bail_unless_trial_is(first);
        compute(x, Code::float_subtract, op.size, trial, adds ? result : first,
                adds ? first : result);
        bail_unless_trial_is(second);
        return;
    }
    // A fused multiply and subtract gives the rounding error.
    const bool multiplies = op.code == Code::float_multiply;
    if (!multiplies) {
        test_exponent(x, first, op.size);
        bail_if(If::above);
    }
    x.vmovaps(trial, multiplies ? result : first);
    const Xbyak::Xmm& factor = multiplies ? first : result;
    op.size == 8 ? x.vfmsub231sd(trial, factor, second) : x.vfmsub231ss(trial, factor, second);
    test_zero(x, trial, op.size);
    bail_if(If::unequal);
}

void Emitter::emit_float_arithmetic(const Op& op) {
    const Memory fpc = x.cpu_field(offsetof(AlcCpu, fpc), 4);
    load_float(first, op.a, op.size);
    load_float(second, op.b, op.size);
    compute(x, op.code, op.size, result, first, second);
    test_exponent(x, result, op.size);
    const Jump extreme = x.jump(If::above);
    x.mov(ecx, fpc);
    x.and_(ecx, inexact_mask | inexact_flag | rounding_mode);
    x.cmp(ecx, inexact_flag);
    const Jump must_be_exact = x.jump(If::unequal);

    later([=, this, resume = x.here()] {
        x.land(must_be_exact);
        bail_unless_exact(op);
        x.jump_to(resume);
        x.land(extreme);
        x.test(fpc, rounding_mode);
        bail_if(If::unequal);
        bail_unless_exact_zero(op);
        x.jump_to(resume);
    });

    op.size == 8 ? x.vmovsd(home(op.result, 8), result) : x.vmovss(home(op.result, 4), result);
    if (op.code == Code::float_add || op.code == Code::float_subtract) {
        // Adding zero turns a negative zero into a positive one. The bits then compare as integers.
        x.vpxor(trial, trial, trial);
        compute(x, Code::float_add, op.size, result, result, trial);
        keep_cc_b(ir::Cc::compare_signed, op.size, ir::constant(0));
        bits_of(x, cc_a, result, op.size);
    }
}

void Emitter::emit_float_from_integer(const Op& op) {
    constexpr int inexact_bits = 64 - 53;
    const Reg64 integer = read_into(rax, op.a, 8);
    x.mov(rdx, integer);
    x.shl(rdx, inexact_bits);
    x.sar(rdx, inexact_bits);
    x.cmp(rdx, integer);
    bail_if(If::unequal);
    x.vpxor(result, result, result);
    x.vcvtsi2sd(result, result, integer);
    x.vmovsd(home(op.result, 8), result);
}

void Emitter::emit_float_compare(const Op& op) {
    load_float(first, op.a, op.size);
    load_float(second, op.b, op.size);
    x.xor_(eax, eax);
    x.xor_(edx, edx);
    compare(x, first, second, op.size);
    bail_if(If::parity);
    x.seta(al);
    x.setb(dl);
    emit_set_cc({.code = Code::set_cc,
                 .size = 4,
                 .a = ir::t0,
                 .b = ir::t1,
                 .cc = ir::Cc::compare_unsigned});
}

} // namespace alcides::translator::x86_64
