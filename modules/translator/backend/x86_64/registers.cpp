// Where values live, and the cache of guest registers.
//
// A cached register may hold only its low half, with nothing of use above it. That makes a 32-bit
// operation one host instruction; the high half is fetched if something asks for all 64 bits.
#include "backend/x86_64/emitter.hpp"

namespace alcides::translator::x86_64 {

bool Emitter::has_host_register(Value value) const {
    return value.is(Value::Kind::temporary) ||
           (value.is(Value::Kind::gpr) && host_index_[static_cast<size_t>(value.number)] >= 0);
}

Reg64 Emitter::host_register(Value value) const {
    if (value.is(Value::Kind::temporary)) {
        return value == ir::t0 ? x.rax : x.rdx;
    }
    return Reg64{host_index_[static_cast<size_t>(value.number)]};
}

Memory Emitter::home(Value value, unsigned size) const {
    const auto number = static_cast<size_t>(value.number);
    return x.cpu_field(value.is(Value::Kind::gpr) ? offsetof(AlcCpu, gr) + 8 * number : number, size);
}

// May use `scratch` and the flags.
void Emitter::cache(unsigned gpr, unsigned size) {
    const auto bit = static_cast<uint16_t>(1U << gpr);
    const Reg64 reg = host_register(ir::gpr(gpr));
    ir::RegisterSet& cached = state_.cached;
    if ((cached.low & bit) == 0) {
        x.mov(sized(reg, size), home(ir::gpr(gpr), size));
    } else if (size == 8 && (cached.full & bit) == 0) {
        // Loading all of it would stall on the store of its low half.
        x.mov(x.ecx, x.cpu_field(offsetof(AlcCpu, gr) + size_t{8} * gpr + 4, 4));
        x.shl(scratch, 32);
        x.mov(reg.cvt32(), reg.cvt32());
        x.or_(reg, scratch);
    }
    cached.low |= bit;
    cached.full |= size == 8 ? bit : 0;
}

void Emitter::cache_all(ir::RegisterSet wanted) {
    for (unsigned gpr = 0; gpr < 16; ++gpr) {
        if ((wanted.low >> gpr & 1) != 0 && host_index_[gpr] >= 0) {
            cache(gpr, (wanted.full >> gpr & 1) != 0 ? 8 : 4);
        }
    }
}

// The first reading of a value may use `scratch` and the flags; a second emits nothing.
Place Emitter::read(Value value, unsigned size) {
    if (value.is(Value::Kind::constant)) {
        Memory pooled = constants_[value.number];
        pooled.setBit(static_cast<int>(8 * size));
        return pooled;
    }
    if (!has_host_register(value)) {
        return home(value, size);
    }
    if (value.is(Value::Kind::gpr)) {
        cache(static_cast<unsigned>(value.number), size);
    }
    return sized(host_register(value), size);
}

// The register that has the value, which is `spare` only if no other does.
Reg64 Emitter::read_into(const Reg64& spare, Value value, unsigned size) {
    if (has_host_register(value)) {
        return read(value, size).reg();
    }
    move_into(spare, value, size);
    return spare;
}

void Emitter::move_into(const Reg64& reg, Value value, unsigned size) {
    if (value.is(Value::Kind::constant)) {
        x.load_constant(reg, value.number, size);
    } else if (const Place place = read(value, size); !place.is(reg)) {
        x.mov(sized(reg, size), place);
    }
}

Reg64 Emitter::destination(Value result) const {
    return has_host_register(result) ? host_register(result) : scratch;
}

void Emitter::write(Value result, unsigned size, const Reg64& from) {
    if (has_host_register(result) && host_register(result).getIdx() != from.getIdx()) {
        x.mov(sized(host_register(result), size), sized(from, size));
    }
    if (result.is(Value::Kind::temporary)) {
        return;
    }
    x.mov(home(result, size), sized(from, size));
    if (has_host_register(result)) {
        const auto bit = static_cast<uint16_t>(1U << result.number);
        state_.cached.low |= bit;
        state_.cached.full = size == 8 ? state_.cached.full | bit : state_.cached.full & ~bit;
    }
}

} // namespace alcides::translator::x86_64
