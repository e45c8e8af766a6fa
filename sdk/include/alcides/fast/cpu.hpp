// A CPU as the instructions of the fast tier see it.
#pragma once

#include <alcides/bits.hpp>
#include <alcides/fast/facilities.hpp>
#include <alcides/fast/interruption_codes.hpp>
#include <alcides/fast/kernel.h>
#include <alcides/host.hpp>

namespace alcides {

enum class Architecture : uint8_t { s370 = ALC_S370, esa390 = ALC_ESA390, zarch = ALC_ZARCH };

// PSW bits 16-17.
enum class SpaceMode : uint8_t { primary, access_register, secondary, home };

enum class ProgramMask : uint8_t {
    fixed_point_overflow = 8,
    decimal_overflow = 4,
    exponent_underflow = 2,
    significance = 1,
};

// One bit of a control register, numbered as in z/Architecture.
struct ControlBit {
    unsigned reg;
    unsigned bit;
};

inline constexpr ControlBit afp_register_control{0, 45};

inline constexpr uint64_t addressing_24 = 0x00FF'FFFF;
inline constexpr uint64_t addressing_31 = 0x7FFF'FFFF;
inline constexpr uint64_t addressing_64 = ~uint64_t{0};

// A storage operand's address, and its base register or ALC_SPACE_...
struct Address {
    uint64_t value;
    unsigned space;
};

inline const AlcKernelTable& kernel() { return *host->kernel; }

struct Cpu : AlcCpu {
    [[nodiscard]] bool is(Architecture which) const { return Architecture{architecture} == which; }

    // A 32-bit type stands for the low half of a register.
    template <class T = uint64_t> [[nodiscard]] T gpr(unsigned r) const {
        return static_cast<T>(gr[r]);
    }

    template <class T> void set_gpr(unsigned r, T value) {
        static_assert(sizeof(T) == 4 || sizeof(T) == 8);
        if constexpr (sizeof(T) == 8) {
            gr[r] = static_cast<uint64_t>(value);
        } else {
            gr[r] = (gr[r] & 0xFFFF'FFFF'0000'0000) | static_cast<uint32_t>(value);
        }
    }

    [[nodiscard]] uint64_t& fpr(unsigned r) { return vr[r][0]; }

    void set_ar(unsigned r, uint32_t alet) {
        ar[r] = alet;
        if (space_mode() == SpaceMode::access_register) {
            tlb[r] = empty_tlb;
        }
    }

    void set_cc(unsigned cc) { psw.cc = static_cast<uint8_t>(cc); }

    [[nodiscard]] bool control(ControlBit which) const { return bit(cr[which.reg], which.bit); }
    [[nodiscard]] bool enabled(ProgramMask mask) const {
        return (psw.program_mask & static_cast<uint8_t>(mask)) != 0;
    }
    [[nodiscard]] bool has(Facility facility) const {
        const auto number = static_cast<unsigned>(facility);
        return bit(kernel().facilities(this)[number / 64], number % 64);
    }

    [[nodiscard]] bool dat() const { return !psw.basic_control && bit(psw.system_mask, 5); }
    [[nodiscard]] SpaceMode space_mode() const { return SpaceMode{psw.space}; }
    [[nodiscard]] bool addressing(uint64_t mode) const { return psw.address_mask == mode; }

    [[nodiscard]] uint64_t wrap(uint64_t value) const { return value & psw.address_mask; }
    [[nodiscard]] Address advance(Address from, uint64_t bytes) const {
        return {wrap(from.value + bytes), from.space};
    }

    // D(X,B). Register 0 stands for no register.
    [[nodiscard]] Address operand(unsigned index, unsigned base, int64_t displacement) const {
        const uint64_t sum = (index != 0 ? gr[index] : 0) + (base != 0 ? gr[base] : 0);
        return {wrap(sum + static_cast<uint64_t>(displacement)), base};
    }

    [[nodiscard]] Address address_in(unsigned r) const { return {wrap(gr[r]), r}; }

    // As LOAD ADDRESS does: the high half changes only in the 64-bit mode.
    void set_address(unsigned r, uint64_t value) {
        if (addressing(addressing_64)) {
            set_gpr(r, value);
        } else {
            set_gpr(r, static_cast<uint32_t>(wrap(value)));
        }
    }

    [[nodiscard]] uint64_t absolute(uint64_t real) const {
        const uint64_t block = real & (is(Architecture::zarch) ? ~0x1FFFULL : ~0xFFFULL);
        return block == 0 || block == prefix ? real ^ prefix : real;
    }

    // Under EXECUTE, the address of the EXECUTE.
    [[nodiscard]] uint64_t instruction_address() const {
        return wrap(psw.address - instruction_length);
    }

    [[nodiscard]] uint64_t relative(int64_t halfwords) const {
        return wrap(instruction_address() + static_cast<uint64_t>(execute_offset + 2 * halfwords));
    }

    void branch(uint64_t target) {
        breaking_event_address = instruction_address();
        psw.address = wrap(target);
        branched = true;
    }

    // Ends a unit of operation of an interruptible instruction, which then runs again.
    void repeat_instruction() { psw.address = instruction_address(); }

    [[nodiscard]] bool wanted_by_kernel() const {
        return __atomic_load_n(&attention, __ATOMIC_RELAXED) != 0;
    }

    void mode_changed() { kernel().mode_changed(this); }

    [[noreturn]] void raise(Exception code) {
        kernel().program_interruption(this, static_cast<uint16_t>(code));
    }

    [[noreturn]] void raise(DataCode code) {
        exception.data_code = static_cast<uint8_t>(code);
        raise(Exception::data);
    }

    void require(bool condition, Exception otherwise = Exception::specification) {
        if (!condition) [[unlikely]] {
            raise(otherwise);
        }
    }

    void require_supervisor() { require(!psw.problem_state, Exception::privileged_operation); }
    void require_even(unsigned r) { require(r % 2 == 0); }
    void require_aligned(Address where, unsigned boundary) { require(where.value % boundary == 0); }
};

} // namespace alcides
