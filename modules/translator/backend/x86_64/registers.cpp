// Where values live.
#include "backend/x86_64/emitter.hpp"

namespace alcides::translator::x86_64 {

using Slot = RegisterCache::Slot;

// A guest register gets one if it will be read again.
bool Emitter::has_host_register(Value value) {
    if (!value.is(Value::Kind::gpr)) {
        return value.is(Value::Kind::temporary);
    }
    return state_.cached.find(value.number) != nullptr ||
           region_.next_reads[op_index_][static_cast<size_t>(value.number)] != ir::never_read;
}

// Takes the slot whose value is needed last. Paths agree more often when they join if a register
// keeps to the slot that it had before.
Slot& Emitter::slot_for(int64_t gpr) {
    if (Slot* const slot = state_.cached.find(gpr)) {
        return *slot;
    }
    const Op& op = region_.ops[op_index_];
    const auto next_read = [&](const Slot& slot) -> unsigned {
        if (slot.gpr == RegisterCache::nothing) {
            return ir::never_read;
        }
        const Value held = ir::gpr(static_cast<unsigned>(slot.gpr));
        const bool in_use = held == op.a || held == op.b || held == op.result;
        return in_use ? 0 : 1U + region_.next_reads[op_index_][static_cast<size_t>(slot.gpr)];
    };
    auto& slots = state_.cached.slots;
    uint8_t& chosen = usual_slot_[static_cast<size_t>(gpr)];
    for (size_t index = 0; index < slots.size() && next_read(slots[chosen]) < ir::never_read;
         ++index) {
        if (next_read(slots[index]) > next_read(slots[chosen])) {
            chosen = static_cast<uint8_t>(index);
        }
    }
    save(slots[chosen]);
    rescue_cc_from(state_.cached.host_register(slots[chosen]));
    return slots[chosen] = {static_cast<int8_t>(gpr)};
}

Reg64 Emitter::host_register(Value value) {
    if (value.is(Value::Kind::temporary)) {
        return value == ir::t0 ? x.rax : x.rdx;
    }
    return Reg64{state_.cached.host_register(slot_for(value.number))};
}

Memory Emitter::home(Value value, unsigned size) const {
    const auto number = static_cast<size_t>(value.number);
    return x.cpu_field(value.is(Value::Kind::gpr) ? offsetof(AlcCpu, gr) + 8 * number : number,
                       size);
}

void Emitter::save(Slot& slot) {
    if (const unsigned size = std::exchange(slot.unsaved_bytes, 0)) {
        x.mov(home(ir::gpr(static_cast<unsigned>(slot.gpr)), size),
              sized(Reg64{state_.cached.host_register(slot)}, size));
    }
}

void Emitter::save_all() {
    for (Slot& slot : state_.cached.slots) {
        save(slot);
    }
}

// Saves what the operation is about to overwrite, and others still need.
void Emitter::prepare_result(const Op& op) {
    Slot* const slot =
        op.result.is(Value::Kind::gpr) ? state_.cached.find(op.result.number) : nullptr;
    if (slot == nullptr) {
        return;
    }
    if (slot->unsaved_bytes > op.size) {
        save(*slot);
    }
    if (op.cc == ir::Cc::unchanged) {
        rescue_cc_from(state_.cached.host_register(*slot));
    }
}

// May use `scratch` and the flags.
void Emitter::fill(Slot& slot, unsigned size) {
    const Reg64 reg{state_.cached.host_register(slot)};
    if (slot.valid_bytes >= size) {
        return;
    }
    if (slot.valid_bytes == 0) {
        x.mov(sized(reg, size), home(ir::gpr(static_cast<unsigned>(slot.gpr)), size));
    } else {
        // Loading all of it would stall on the store of its low half.
        x.mov(x.ecx, x.cpu_field(offsetof(AlcCpu, gr) + 8 * static_cast<size_t>(slot.gpr) + 4, 4));
        x.shl(scratch, 32);
        x.mov(reg.cvt32(), reg.cvt32());
        x.or_(reg, scratch);
    }
    slot.valid_bytes = static_cast<uint8_t>(size);
}

void Emitter::fill_as(const RegisterCache& wanted) {
    RegisterCache& cache = state_.cached;
    for (size_t index = 0; index < cache.slots.size(); ++index) {
        const Slot target = wanted.slots[index];
        Slot& slot = cache.slots[index];
        if (target.gpr != slot.gpr || target.unsaved_bytes < slot.unsaved_bytes) {
            save(slot);
        }
    }
    for (size_t index = 0; index < cache.slots.size(); ++index) {
        const Slot target = wanted.slots[index];
        Slot& slot = cache.slots[index];
        if (target.gpr == RegisterCache::nothing) {
            continue;
        }
        if (Slot* const elsewhere = cache.find(target.gpr); elsewhere == nullptr) {
            slot = {target.gpr};
        } else if (elsewhere != &slot) {
            x.mov(Reg64{cache.host_register(slot)}, Reg64{cache.host_register(*elsewhere)});
            slot = std::exchange(*elsewhere, {});
        }
        fill(slot, target.valid_bytes);
    }
}

// Inputs that are already cached stay where they are.
RegisterCache Emitter::cache_for_loop(const ir::Instruction& instruction) const {
    const ir::RegisterSet inputs = instruction.loop_inputs;
    RegisterCache cache = state_.cached;
    for (Slot& slot : cache.slots) {
        if (slot.gpr != RegisterCache::nothing && (inputs.low >> slot.gpr & 1) == 0) {
            slot = {};
        }
    }
    for (int8_t gpr = 0; gpr < 16; ++gpr) {
        if ((inputs.low >> gpr & 1) != 0) {
            Slot* const slot = cache.find(gpr);
            const uint8_t size = (inputs.full >> gpr & 1) != 0 ? 8 : 4;
            const uint8_t unsaved = (instruction.loop_outputs >> gpr & 1) != 0 ? size : 0;
            *(slot != nullptr ? slot : cache.find(RegisterCache::nothing)) = {gpr, size, unsaved};
        }
    }
    return cache;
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
        fill(slot_for(value.number), size);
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

Reg64 Emitter::destination(Value result) {
    return has_host_register(result) ? host_register(result) : scratch;
}

void Emitter::write(Value result, unsigned size, const Reg64& from) {
    if (!has_host_register(result)) {
        x.mov(home(result, size), sized(from, size));
        return;
    }
    if (const Reg64 reg = host_register(result); reg.getIdx() != from.getIdx()) {
        x.mov(sized(reg, size), sized(from, size));
    }
    if (result.is(Value::Kind::gpr)) {
        Slot& slot = slot_for(result.number);
        slot.valid_bytes = slot.unsaved_bytes = static_cast<uint8_t>(size);
    }
}

} // namespace alcides::translator::x86_64
