// Xbyak, with jumps that are patched in place, and the roles of the host's registers.
#pragma once

#include "backend/backend.hpp"

#define XBYAK_NO_OP_NAMES
#include <xbyak/xbyak.h>

namespace alcides::translator::x86_64 {

using Xbyak::Operand;
using Xbyak::Reg32e;
using Xbyak::Reg64;
using Memory = Xbyak::Address;

// RAX and RDX are the IR's temporaries, RCX is the back end's, and R8 to R15 hold guest registers.
inline constexpr Reg64 cpu_base{Operand::RBP};
inline constexpr Reg64 tlb_base{Operand::RBX};
inline constexpr Reg64 cc_a{Operand::RSI};
inline constexpr Reg64 cc_b{Operand::RDI};
inline constexpr Reg64 scratch{Operand::RCX};

// The host's condition codes, as they are encoded, and two that need no test.
enum class If : uint8_t {
    overflow = 0x0,
    no_overflow = 0x1,
    below = 0x2,
    above_or_equal = 0x3,
    equal = 0x4,
    unequal = 0x5,
    below_or_equal = 0x6,
    above = 0x7,
    parity = 0xA,
    less = 0xC,
    greater_or_equal = 0xD,
    less_or_equal = 0xE,
    greater = 0xF,
    always = 0x10,
    never = 0x11,
};

constexpr If opposite(If condition) {
    return If{static_cast<uint8_t>(static_cast<uint8_t>(condition) ^ 1U)};
}

inline Reg32e sized(const Reg64& reg, unsigned size) {
    return Reg32e{reg.getIdx(), size == 8 ? 64 : 32};
}

inline bool fits_immediate(int64_t value) { return value == static_cast<int32_t>(value); }

// The end of a jump that has no target yet.
struct Jump {
    CodeAddress end;
};

class Assembler : public Xbyak::CodeGenerator {
public:
    Assembler(uint8_t* memory, size_t size) : CodeGenerator(size, memory) {}

    [[nodiscard]] CodeAddress here() const { return address_of(getCurr()); }

    static CodeAddress address_of(const void* low_memory) {
        return static_cast<CodeAddress>(reinterpret_cast<uintptr_t>(low_memory));
    }

    Jump jump(If condition = If::always) {
        if (condition == If::always) {
            db(0xE9);
        } else {
            db(0x0F);
            db(0x80 | static_cast<int>(condition));
        }
        dd(0);
        return {here()};
    }

    void aim(Jump jump, CodeAddress target) {
        rewrite(jump.end - 4 - address_of(getCode()), target - jump.end, 4);
    }

    void land(Jump jump) { aim(jump, here()); }
    void jump_to(CodeAddress target, If condition = If::always) { aim(jump(condition), target); }

    void call_at(CodeAddress target) {
        db(0xE8);
        dd(target - (here() + 4));
    }

    template <class Function> void call_function(Function* function) {
        mov(rax, reinterpret_cast<uintptr_t>(function));
        call(rax);
    }

    // Xbyak has a function for each condition. These two patch one into the opcode.
    void set_if(If condition, const Xbyak::Reg8& result) {
        seto(result);
        rewrite(getSize() - 2, 0x90 | static_cast<unsigned>(condition), 1);
    }

    void move_if(If condition, const Reg32e& result, const Reg32e& source) {
        cmovo(result, source);
        rewrite(getSize() - 2, 0x40 | static_cast<unsigned>(condition), 1);
    }

    // Leaves the flags alone.
    void load_constant(const Reg64& result, int64_t value, unsigned size) {
        mov(sized(result, size),
            size == 8 ? static_cast<uint64_t>(value) : static_cast<uint32_t>(value));
    }

    [[nodiscard]] Memory memory(const Xbyak::RegExp& address, unsigned size) const {
        return (size == 8 ? qword : size == 4 ? dword : size == 2 ? word : byte)[address];
    }

    [[nodiscard]] Memory cpu_field(size_t offset, unsigned size) const {
        return memory(cpu_base + (offset - cpu_bias), size);
    }

    [[nodiscard]] Memory slot(EngineSlot which) const {
        return cpu_field(offsetof(AlcCpu, engine) + sizeof(uint64_t) * which, 8);
    }

    // `cpu_base` points this far into the CPU, which puts the busiest fields in one byte's reach.
    static constexpr size_t cpu_bias = 128;
};

} // namespace alcides::translator::x86_64
