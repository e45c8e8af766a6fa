// The floating-point registers, and which of them a program may name.
#pragma once

#include "float/wide.hpp"

#include <alcides/fast/instruction.hpp>

#include <concepts>

namespace alcides::fp {

// RRF-b, with its third register in second place.
struct RRFb : RRFa {
    static constexpr const char* syntax = "u24.4,u16.4,u28.4,u20.4";
};

// RRF-d, with only the second mask.
struct RRFd : RRFc {
    static constexpr const char* syntax = "u24.4,u28.4,u20.4";
};

// RRF-e, with the rounding method in second place.
struct RRFe : RRFc {
    static constexpr const char* syntax = "u24.4,u16.4,u28.4,u20.4";
};

// RRE, where only the first register counts.
struct RRE1 : RRE {
    static constexpr const char* syntax = "u24.4";
};

template <class Format>
concept RegisterForm = requires(Format insn) {
    insn.r2;
};

inline constexpr uint32_t since_esa390_or_extended = since_esa390 | extended_s370;
inline constexpr uint32_t since_zarch_or_extended = since_zarch | extended_s370;

// A short operand is the left half of a register; an extended one is in registers r and r + 2.
template <class T> T read_fpr(Cpu& cpu, unsigned r) {
    if constexpr (std::same_as<T, Short>) {
        return static_cast<Short>(cpu.fpr(r) >> 32);
    } else if constexpr (std::same_as<T, Long>) {
        return cpu.fpr(r);
    } else {
        return join(cpu.fpr(r), cpu.fpr(r + 2));
    }
}

template <class T> void write_fpr(Cpu& cpu, unsigned r, T value) {
    if constexpr (std::same_as<T, Short>) {
        cpu.fpr(r) = with_bits(cpu.fpr(r), 0, 31, value);
    } else if constexpr (std::same_as<T, Long>) {
        cpu.fpr(r) = value;
    } else {
        cpu.fpr(r) = high_half(value);
        cpu.fpr(r + 2) = low_half(value);
    }
}

template <class T> void require_pair_if_extended(Cpu& cpu, unsigned r) {
    if constexpr (std::same_as<T, Extended>) {
        cpu.require((r & 2) == 0);
    }
}

// For BFP and DFP instructions, whichever registers they name.
inline void require_afp_control(Cpu& cpu, DataCode otherwise) {
    if (!cpu.control(afp_register_control)) [[unlikely]] {
        cpu.raise(otherwise);
    }
}

// For HFP and support instructions. S/370 has only registers 0, 2, 4 and 6, unless it is
// extended. The additional ones need the AFP-register control.
template <class T> void require_register(Cpu& cpu, unsigned r) {
    require_pair_if_extended<T>(cpu, r);
    if ((r & 9) != 0) {
        cpu.require(!cpu.is(Architecture::s370) || cpu.has(Facility::floating_point_extension));
        require_afp_control(cpu, DataCode::afp_register);
    }
}

// The second operand, from a register that `Check` accepts or from storage.
template <class T, auto Check = require_register<T>, class Format>
T second_operand(Cpu& cpu, Format insn) {
    if constexpr (RegisterForm<Format>) {
        Check(cpu, insn.r2);
        return read_fpr<T>(cpu, insn.r2);
    } else {
        return fetch<T>(cpu, insn.address(cpu));
    }
}

// What LOAD POSITIVE, LOAD NEGATIVE, LOAD COMPLEMENT and plain loads do to the sign.
enum class Sign : uint8_t { kept, positive, negative, inverted };

template <Sign Change, class T> constexpr T change_sign(T value) {
    switch (Change) {
    case Sign::kept: return value;
    case Sign::positive: return with_sign(value, false);
    case Sign::negative: return with_sign(value, true);
    case Sign::inverted: return value ^ sign_bit<T>;
    }
    return value;
}

} // namespace alcides::fp
