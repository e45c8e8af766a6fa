// Operations on integers in registers.
#include "backend/x86_64/emitter.hpp"

namespace alcides::translator::x86_64 {

using ir::Cc;
using ir::Code;

void Emitter::emit_move(const Op& op) {
    if (op.a.is(Value::Kind::constant) && !has_host_register(op.result) &&
        (op.size == 4 || fits_immediate(op.a.number))) {
        x.mov(home(op.result, op.size),
              static_cast<uint64_t>(int64_t{static_cast<int32_t>(op.a.number)}));
    } else {
        write(op.result, op.size, read_into(destination(op.result), op.a, op.size));
    }
}

void Emitter::emit_extend(const Op& op) {
    const auto bytes = static_cast<unsigned>(op.number);
    const Reg64 result = destination(op.result);
    const auto extend = [&](const Operand& from) {
        if (bytes == 4) {
            op.is_signed ? x.movsxd(result, from) : x.mov(result.cvt32(), from);
        } else {
            op.is_signed ? x.movsx(sized(result, op.size), from) : x.movzx(result.cvt32(), from);
        }
    };
    if (has_host_register(op.a)) {
        extend(read(op.a, 4).reg().changeBit(static_cast<int>(8 * bytes)));
    } else {
        extend(home(op.a, bytes));
    }
    write(op.result, op.size, result);
}

void Emitter::emit_binary(const Op& op) {
    const unsigned size = op.size;
    Value a = op.a;
    Value b = op.b;
    if (op.cc != Cc::unchanged) {
        state_.cc = {};
    }
    if (!a.is(Value::Kind::constant)) {
        read(a, size);
    }
    with_operand(b, size, [](const auto&) {});
    if (op.cc != Cc::unchanged) {
        keep_cc_b(op.cc, size, b);
    }

    if (b == op.result && op.code != Code::subtract) {
        std::swap(a, b);
    }
    const Reg64 result = b == op.result && a != b ? scratch : destination(op.result);
    const Reg32e target = sized(result, size);
    if (op.code == Code::bit_and && size == 8 && b == ir::constant(UINT32_MAX)) {
        x.mov(result.cvt32(), read(a, 4));
    } else if (op.code == Code::multiply && b.is(Value::Kind::constant)) {
        x.imul(target, read(a, size), static_cast<int32_t>(b.number));
    } else if (op.code == Code::multiply) {
        move_into(result, a, size);
        x.imul(target, read(b, size));
    } else {
        move_into(result, a, size);
        with_operand(b, size, [&](const auto& operand) {
            switch (op.code) {
            case Code::add: return x.add(target, operand);
            case Code::subtract: return x.sub(target, operand);
            case Code::bit_and: return x.and_(target, operand);
            case Code::bit_or: return x.or_(target, operand);
            default: return x.xor_(target, operand);
            }
        });
    }
    write(op.result, size, result);
    if (op.cc != Cc::unchanged) {
        keep_cc_a(has_host_register(op.result) ? host_register(op.result) : result);
    }
}

void Emitter::emit_shift(const Op& op) {
    const Place source = read(op.a, op.size);
    const Reg64 result = destination(op.result);
    const Reg32e target = sized(result, op.size);
    const int width = 8 * op.size;
    if (op.b.is(Value::Kind::constant)) {
        const int count = static_cast<int>(op.b.number) % width;
        if (op.code == Code::rotate_left) {
            x.rorx(target, source, static_cast<uint8_t>((width - count) % width));
        } else {
            move_into(result, op.a, op.size);
            op.code == Code::shift_left ? x.shl(target, count)
            : op.is_signed              ? x.sar(target, count)
                                        : x.shr(target, count);
        }
    } else if (op.code == Code::rotate_left) {
        // The count is in t1, which is free once that is in CL.
        x.mov(x.ecx, x.edx);
        x.mov(sized(x.rdx, op.size), source);
        x.rol(sized(x.rdx, op.size), x.cl);
        write(op.result, op.size, x.rdx);
        return;
    } else {
        const Reg32e count = sized(host_register(op.b), op.size);
        op.code == Code::shift_left ? x.shlx(target, source, count)
        : op.is_signed              ? x.sarx(target, source, count)
                                    : x.shrx(target, source, count);
    }
    write(op.result, op.size, result);
}

void Emitter::emit_reverse_bytes(const Op& op) {
    const Reg64 result = destination(op.result);
    move_into(result, op.a, op.size);
    x.bswap(sized(result, op.size));
    write(op.result, op.size, result);
}

void Emitter::emit_pair(const Op& op) {
    const Reg64 result = host_register(op.result);
    x.mov(result.cvt32(), read(op.a, 4));
    x.mov(x.ecx, read(op.b, 4));
    x.shl(result, 32);
    x.or_(result, scratch);
}

void Emitter::emit_multiply_wide(const Op& op) {
    const Place multiplicand = read(op.a, 8);
    move_into(x.rax, op.b, 8);
    x.mul(multiplicand);
}

void Emitter::emit_divide(const Op& op) {
    read(op.a, 8);
    move_into(scratch, op.b, 8);
    move_into(x.rax, op.a, 8);
    x.lea(x.rdx, x.ptr[scratch + 1]);
    x.cmp(x.rdx, 1);
    bail_if(If::below_or_equal);
    if (op.is_signed) {
        x.cqo();
        x.idiv(scratch);
    } else {
        x.xor_(x.edx, x.edx);
        x.div(scratch);
    }
}

void Emitter::emit_add_with_carry(const Op& op) {
    read(op.a, op.size);
    const Place addend = read(op.b, op.size);
    if (const If carry = test(op); carry == If::always || carry == If::never) {
        carry == If::always ? x.stc() : x.clc();
    } else if (carry != If::below) {
        x.set_if(carry, x.cl);
        x.neg(x.cl);
    }
    move_into(x.rdx, op.a, op.size);
    x.adc(sized(x.rdx, op.size), addend);
    x.setnz(x.al);
    x.setc(x.cl);
    x.movzx(x.eax, x.al);
    x.movzx(x.ecx, x.cl);
    x.lea(cc_a.cvt32(), x.ptr[x.rax + scratch * 2]);
    keep_cc_b(Cc::value, 4, ir::none);
    write(op.result, op.size, x.rdx);
}

void Emitter::emit_select(const Op& op) {
    read(op.result, op.size);
    const Reg64 source = read_into(x.rax, op.a, op.size);
    const If condition = test(op);
    if (condition == If::always) {
        write(op.result, op.size, source);
    } else if (condition != If::never) {
        const Reg64 result = read_into(scratch, op.result, op.size);
        x.move_if(condition, sized(result, op.size), sized(source, op.size));
        write(op.result, op.size, result);
    }
}

void Emitter::emit_overflow_check(const Op& op) {
    const Reg32e trial = sized(scratch, op.size);
    with_operand(op.b, op.size, [&](const auto& b) {
        move_into(scratch, op.a, op.size);
        op.code == Code::bail_on_add_overflow ? x.add(trial, b) : x.sub(trial, b);
    });
    bail_if(If::overflow);
}

} // namespace alcides::translator::x86_64
