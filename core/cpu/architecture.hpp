// What differs between the architectures, for templates.
#pragma once

#include <alcides/fast/cpu.hpp>

namespace alcides::cpu {

// In the order of their PSWs in the prefix area.
enum class Interruption : uint8_t {
    restart,
    external,
    supervisor_call,
    program,
    machine_check,
    io
};

struct ShortPswArchitecture {
    using Word = uint32_t;
    static constexpr uint32_t psw_size = 8;
    static constexpr uint32_t old_psw[] = {8, 24, 32, 40, 48, 56};
    static constexpr uint32_t new_psw[] = {0, 88, 96, 104, 112, 120};
    static constexpr uint32_t translation_id = 144;
    static constexpr uint32_t monitor_code = 156;
};

struct S370 : ShortPswArchitecture {
    static constexpr Architecture id = Architecture::s370;
    static constexpr uint64_t unassigned_psw_bits = bit_mask(17, 17) | bit_mask(24, 39);
};

struct Esa390 : ShortPswArchitecture {
    static constexpr Architecture id = Architecture::esa390;
    static constexpr uint64_t unassigned_psw_bits = bit_mask(24, 31);
};

struct ZArch {
    using Word = uint64_t;
    static constexpr Architecture id = Architecture::zarch;
    static constexpr uint64_t unassigned_psw_bits = bit_mask(24, 30) | bit_mask(33, 63);
    static constexpr uint32_t psw_size = 16;
    static constexpr uint32_t old_psw[] = {288, 304, 320, 336, 352, 368};
    static constexpr uint32_t new_psw[] = {416, 432, 448, 464, 480, 496};
    static constexpr uint32_t translation_id = 168;
    static constexpr uint32_t monitor_code = 176;
};

// Calls `action` with the traits of the CPU's architecture.
template <class Action> decltype(auto) with_architecture(const Cpu& cpu, Action&& action) {
    if (cpu.is(Architecture::zarch)) {
        return action(ZArch{});
    }
    return cpu.is(Architecture::s370) ? action(S370{}) : action(Esa390{});
}

inline constexpr const char* architecture_names[] = {"S/370", "ESA/390", "z/Arch"};

} // namespace alcides::cpu
