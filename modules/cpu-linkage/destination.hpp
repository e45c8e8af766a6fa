// An instruction address with its addressing mode, and the ways that registers hold the two.
#pragma once

#include <alcides/fast/cpu.hpp>

namespace alcides::linkage {

struct Destination {
    static constexpr uint32_t mode_31_flag = 0x8000'0000;

    uint64_t address;
    uint64_t mode;

    static Destination next_instruction(const Cpu& cpu) {
        return {cpu.psw.address, cpu.psw.address_mask};
    }

    // A mode bit and 31 bits of address, which may be too many for the mode.
    static Destination from_word(uint64_t word) {
        return {word & addressing_31, (word & mode_31_flag) != 0 ? addressing_31 : addressing_24};
    }

    // The 64-bit mode stays, and takes all the bits for the address.
    static Destination from_register(const Cpu& cpu, uint64_t value) {
        return cpu.addressing(addressing_64) ? Destination{value, addressing_64} : from_word(value);
    }

    // As BRANCH AND SET MODE has it: the last bit asks for the 64-bit mode.
    static Destination from_flagged(const Cpu& cpu, uint64_t value) {
        return cpu.is(Architecture::zarch) && value % 2 != 0 ? Destination{value - 1, addressing_64}
                                                             : from_word(value).wrapped();
    }

    [[nodiscard]] bool wide() const { return mode == addressing_64; }
    [[nodiscard]] bool fits_mode() const { return address <= mode; }
    [[nodiscard]] bool above_2g() const { return address > addressing_31; }
    [[nodiscard]] Destination wrapped() const { return {address & mode, mode}; }

    // The inverse of from_register.
    [[nodiscard]] uint64_t packed() const {
        return address | (mode == addressing_31 ? mode_31_flag : 0);
    }

    // `last_bit` is for the problem state, in the registers that carry it.
    void save(Cpu& cpu, unsigned r, bool last_bit = false) const {
        cpu.gr[r] = with_bits(cpu.gr[r], wide() ? 0 : 32, 63, packed() | (last_bit ? 1 : 0));
    }

    // The caller goes on to mode_changed.
    void go(Cpu& cpu) const {
        cpu.branch(address);
        cpu.psw.address_mask = mode;
        cpu.psw.address = address;
    }
};

// A PSW as storage has it. Before z/Architecture, `mask` is all of it.
struct StoredPsw {
    uint64_t mask;
    uint64_t address;

    static StoredPsw of(Cpu& cpu, Destination next) {
        const AlcPsw current = cpu.psw;
        cpu.psw.address = next.address;
        cpu.psw.address_mask = next.mode;
        uint8_t bytes[16]{};
        kernel().store_psw(&cpu, bytes);
        cpu.psw = current;
        return {load_big<uint64_t>(bytes), load_big<uint64_t>(bytes + 8)};
    }

    static StoredPsw from_short(uint64_t psw) { return {psw, psw & addressing_31}; }

    // For a z/Architecture PSW.
    [[nodiscard]] uint64_t shortened() const {
        return mask | bit_mask(12, 12) | (address & addressing_31);
    }

    [[nodiscard]] Destination destination(const Cpu& cpu) const {
        if (!cpu.is(Architecture::zarch)) {
            return Destination::from_word(mask);
        }
        return {address, bit(mask, 31) ? addressing_64 : Destination::from_word(mask).mode};
    }

    [[nodiscard]] bool problem_state() const { return bit(mask, 15); }
};

} // namespace alcides::linkage
