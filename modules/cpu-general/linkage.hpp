// What a call leaves in its link register.
#pragma once

#include <alcides/fast/cpu.hpp>

namespace alcides::general {

inline constexpr uint32_t mode_31_flag = 0x8000'0000;
inline constexpr uint64_t mode_64_flag = 1;

inline void save_return(Cpu& cpu, unsigned r) {
    if (cpu.addressing(addressing_31)) {
        cpu.set_gpr(r, static_cast<uint32_t>(cpu.psw.address) | mode_31_flag);
    } else {
        cpu.set_address(r, cpu.psw.address);
    }
}

// The 24-bit mode adds the instruction-length code, the condition code and the program mask.
inline void save_link(Cpu& cpu, unsigned r) {
    save_return(cpu, r);
    if (cpu.addressing(addressing_24)) {
        const uint32_t length_code = cpu.instruction_length / 2U;
        cpu.gr[r] |= (length_code << 6 | uint32_t{cpu.psw.cc} << 4 | cpu.psw.program_mask) << 24;
    }
}

} // namespace alcides::general
