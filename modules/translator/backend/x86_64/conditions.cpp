// The lazy condition code, and turning a branch mask into a host condition.
#include "backend/x86_64/emitter.hpp"

namespace alcides::translator::x86_64 {
namespace {

using ir::Cc;

// For the mask's bits that stand for equal, low and high.
If relation(unsigned mask, bool is_signed) {
    constexpr If when_signed[] = {If::never, If::greater,          If::less,          If::unequal,
                                  If::equal, If::greater_or_equal, If::less_or_equal, If::always};
    constexpr If when_unsigned[] = {If::never, If::above,          If::below,          If::unequal,
                                    If::equal, If::above_or_equal, If::below_or_equal, If::always};
    return (is_signed ? when_signed : when_unsigned)[mask >> 1];
}

// For a condition that has two outcomes, each standing for some of the mask's bits.
If either(unsigned mask, unsigned bit_if_true, unsigned bit_if_false, If condition) {
    const bool if_true = (mask & bit_if_true) != 0;
    const bool if_false = (mask & bit_if_false) != 0;
    if (if_true == if_false) {
        return if_true ? If::always : If::never;
    }
    return if_true ? condition : opposite(condition);
}

// Whether the mask has all of some bits or none.
bool alike(unsigned mask, unsigned bits) { return (mask & bits) == 0 || (mask & bits) == bits; }

// The codes that a test under mask can give for a mixture of zeros and ones.
unsigned mixed_codes(const CcState& cc) {
    if (std::has_single_bit(static_cast<uint32_t>(cc.b))) {
        return 0;
    }
    return cc.kind == Cc::test_mask ? 4 : 6;
}

// Whether one host condition says if the mask selects the code.
bool is_direct(const CcState& cc, unsigned mask) {
    if (!cc.known) {
        return false;
    }
    switch (cc.kind) {
    case Cc::unchanged: return false;
    case Cc::add_logical: return mask == 3 || mask == 12 || mask == 5 || mask == 10;
    case Cc::test_mask:
    case Cc::test_mask_leftmost:
        return alike(mask, mixed_codes(cc) | 1) || alike(mask, mixed_codes(cc) | 8);
    default: return true;
    }
}

} // namespace

// Begins a new condition code; the caller then sets `cc_a`, or calls keep_cc_a.
void Emitter::keep_cc_b(Cc kind, unsigned size, Value b) {
    CcState cc{true, kind, static_cast<uint8_t>(size)};
    if (kind != Cc::nonzero && kind != Cc::value) {
        cc.b_is_constant = b.is(Value::Kind::constant) && (size == 4 || fits_immediate(b.number));
        if (cc.b_is_constant) {
            cc.b = static_cast<int32_t>(b.number);
        } else if (b.is(Value::Kind::gpr) && b != region_.ops[op_index_].result &&
                   has_host_register(b)) {
            cc.b_register = static_cast<uint8_t>(read(b, size).reg().getIdx());
        } else {
            move_into(cc_b, b, size);
        }
    }
    state_.cc = cc;
}

void Emitter::keep_cc_a(const Reg64& reg) {
    if (reg.getIdx() >= RegisterCache::first_host_register) {
        state_.cc.a_register = static_cast<uint8_t>(reg.getIdx());
    } else if (reg.getIdx() != cc_a.getIdx()) {
        x.mov(cc_a, reg);
    }
}

void Emitter::rescue_cc_from(int host_register) {
    CcState& cc = state_.cc;
    if (cc.a_register == host_register) {
        x.mov(cc_a, Reg64{std::exchange(cc.a_register, cc_a.getIdx())});
    }
    if (cc.b_register == host_register) {
        x.mov(cc_b, Reg64{std::exchange(cc.b_register, cc_b.getIdx())});
    }
}

// Into `cc_a` and `cc_b`.
void Emitter::gather_cc() {
    for (const int reg : {state_.cc.a_register, state_.cc.b_register}) {
        if (reg >= RegisterCache::first_host_register) {
            rescue_cc_from(reg);
        }
    }
}

void Emitter::emit_set_cc(const Op& op) {
    if (op.cc != Cc::unchanged) {
        state_.cc = {};
        const Reg64 a = read_into(cc_a, op.a, op.size);
        keep_cc_b(op.cc, op.size, op.b);
        keep_cc_a(a);
    }
}

// Works the code out, into `cc_a`.
void Emitter::settle_cc() {
    gather_cc();
    const CcState cc = state_.cc;
    if (!cc.known) {
        x.call(x.slot(cc_slot));
    } else if (cc.kind == Cc::unchanged) {
        x.movzx(cc_a.cvt32(), x.cpu_field(offsetof(AlcCpu, psw.cc), 1));
    } else if (cc.kind != Cc::value) {
        if (cc.b_is_constant) {
            x.load_constant(cc_b, cc.b, cc.size);
        }
        x.call_at(runtime_.cc_routine(cc.kind, cc.size));
    }
    state_.cc = {true, Cc::value};
}

// For code that does not know what this code does.
void Emitter::publish_cc() {
    gather_cc();
    const CcState cc = std::exchange(state_.cc, {});
    if (cc.known) {
        if (cc.b_is_constant) {
            x.load_constant(cc_b, cc.b, cc.size);
        }
        x.mov(x.slot(cc_slot), runtime_.cc_routine(cc.kind, cc.size));
    }
}

void Emitter::store_cc() {
    const CcState stored{true, Cc::unchanged};
    if (state_.cc != stored) {
        settle_cc();
        x.mov(x.cpu_field(offsetof(AlcCpu, psw.cc), 1), cc_a.cvt8());
        state_.cc = stored;
    }
}

// After this, `test` changes nothing but the flags and `scratch`.
void Emitter::prepare_test(const Op& op) {
    if (op.cc != Cc::unchanged) {
        read(op.a, op.size);
        with_operand(op.b, op.size, [](const auto&) {});
    } else if (op.mask != ir::when::always && op.mask != 0 && !is_direct(state_.cc, op.mask)) {
        settle_cc();
    }
}

If Emitter::test(const Op& op) {
    prepare_test(op);
    if (op.cc == Cc::unchanged) {
        return test_cc(op.mask);
    }
    const Place a = op.b.is(Value::Kind::constant) && (op.size == 4 || fits_immediate(op.b.number))
                        ? read(op.a, op.size)
                        : sized(read_into(scratch, op.a, op.size), op.size);
    with_operand(op.b, op.size, [&](const auto& b) { x.cmp(a, b); });
    return relation(op.mask, op.cc == Cc::compare_signed);
}

If Emitter::test_cc(unsigned mask) {
    if (mask == ir::when::always || mask == 0) {
        return mask == 0 ? If::never : If::always;
    }
    const CcState cc = state_.cc;
    const Reg32e a = sized(Reg64{cc.a_register}, cc.size);
    const auto with_b = [&](auto use) {
        cc.b_is_constant ? use(static_cast<uint32_t>(cc.b))
                         : use(sized(Reg64{cc.b_register}, cc.size));
    };
    const auto compare = [&] { with_b([&](auto b) { x.cmp(a, b); }); };
    const auto repeat = [&](bool adds) {
        with_b([&](auto b) { repeat_arithmetic(x, adds, a, b); });
    };

    switch (cc.kind) {
    case Cc::compare_signed:
    case Cc::compare_unsigned: compare(); return relation(mask, cc.kind == Cc::compare_signed);
    case Cc::nonzero: x.test(a, a); return either(mask, 8, 4, If::equal);
    case Cc::add_signed:
    case Cc::subtract_signed:
        repeat(cc.kind == Cc::add_signed);
        return test_signed_arithmetic(mask);
    case Cc::add_logical:
        repeat(true);
        return alike(mask, 3) ? either(mask, 3, 12, If::below) : either(mask, 10, 5, If::equal);
    case Cc::subtract_logical:
        // Codes 1, 2 and 3 are the comparison's low, equal and high.
        repeat(false);
        return relation((mask & 2) << 2 | (mask & 4) | (mask & 1) << 1, false);
    case Cc::test_mask:
    case Cc::test_mask_leftmost:
        if (alike(mask, mixed_codes(cc) | 1)) {
            x.test(a, a);
            return either(mask, 8, 1, If::equal);
        }
        compare();
        return either(mask, 1, 8, If::equal);
    default: break;
    }
    if (std::has_single_bit(mask) || std::has_single_bit(mask ^ 15)) {
        const bool single = std::has_single_bit(mask);
        x.cmp(a, 3 - std::countr_zero(single ? mask : mask ^ 15));
        return single ? If::equal : If::unequal;
    }
    x.mov(x.ecx, (mask >> 3 & 1) | (mask >> 1 & 2) | (mask << 1 & 4) | (mask << 3 & 8));
    x.bt(x.ecx, a);
    return If::below;
}

// An overflow is rare. When there is one, cold code fakes the flags that give the mask's answer.
If Emitter::test_signed_arithmetic(unsigned mask) {
    if (alike(mask, 14)) {
        return either(mask, 1, 14, If::overflow);
    }
    const Jump overflowed = x.jump(If::overflow);
    later([this, mask, overflowed, resume = x.here()] {
        const unsigned agreeing = ((mask & 1) != 0 ? mask : ~mask) & 14;
        x.land(overflowed);
        x.mov(x.ecx, (agreeing & ir::when::equal) != 0 ? 1
                     : (agreeing & ir::when::low) != 0 ? 0
                                                       : 2);
        x.cmp(x.ecx, 1);
        x.jump_to(resume);
    });
    return relation(mask, true);
}

} // namespace alcides::translator::x86_64
