// The control-register bits and authority checks that control instructions share.
#pragma once

#include <alcides/fast/control.hpp>
#include <alcides/fast/formats.hpp>

namespace alcides {

inline constexpr ControlBit ssm_suppression{0, 33};
inline constexpr ControlBit low_address_protection{0, 35};
inline constexpr ControlBit extraction_authority{0, 36};
inline constexpr ControlBit secondary_space_control{0, 37};
inline constexpr ControlBit address_space_function_control{0, 47};

inline constexpr unsigned primary_designation = 1;
inline constexpr unsigned secondary_designation = 7;
inline constexpr unsigned home_designation = 13;

// The RRE instructions that use R1 alone, and those that have no operand.
struct FirstRegister : RRE {
    static constexpr const char* syntax = "u24.4";
};

struct NoOperand : RRE {
    static constexpr const char* syntax = "";
};

// A register's 64 bits in z/Architecture, else its 32.
inline uint64_t natural_width(const Cpu& cpu, uint64_t value) {
    return cpu.is(Architecture::zarch) ? value : static_cast<uint32_t>(value);
}

// The access key in bits 56-59.
constexpr unsigned key_in(uint64_t value) { return static_cast<unsigned>(bits(value, 56, 59)); }

inline uint16_t psw_key_mask(const Cpu& cpu) {
    return static_cast<uint16_t>(bits(cpu.cr[3], 32, 47));
}

inline uint16_t secondary_asn(const Cpu& cpu) { return static_cast<uint16_t>(cpu.cr[3]); }
inline uint16_t primary_asn(const Cpu& cpu) { return static_cast<uint16_t>(cpu.cr[4]); }

inline uint16_t extended_authorization_index(const Cpu& cpu) {
    return static_cast<uint16_t>(bits(cpu.cr[8], 32, 47));
}

// Always on in z/Architecture.
inline bool address_space_functions(const Cpu& cpu) {
    return cpu.is(Architecture::zarch) ||
           (cpu.is(Architecture::esa390) && cpu.control(address_space_function_control));
}

inline void require_mode(Cpu& cpu, bool condition) {
    cpu.require(condition, Exception::special_operation);
}

inline void require_authority(Cpu& cpu, bool granted_to_problem_state) {
    cpu.require(!cpu.psw.problem_state || granted_to_problem_state,
                Exception::privileged_operation);
}

inline void require_key_authority(Cpu& cpu, unsigned key) {
    require_authority(cpu, bit(psw_key_mask(cpu), key));
}

inline void require_extraction_authority(Cpu& cpu) {
    require_authority(cpu, cpu.control(extraction_authority));
}

inline bool in_primary_or_secondary_mode(const Cpu& cpu) {
    return cpu.dat() &&
           (cpu.space_mode() == SpaceMode::primary || cpu.space_mode() == SpaceMode::secondary);
}

inline bool in_primary_or_access_register_mode(const Cpu& cpu) {
    return cpu.dat() && (cpu.space_mode() == SpaceMode::primary ||
                         cpu.space_mode() == SpaceMode::access_register);
}

// The storage operand of a privileged instruction, which must be aligned.
template <class Format> Address privileged_operand(Cpu& cpu, Format insn, unsigned boundary) {
    cpu.require_supervisor();
    const Address address = insn.address(cpu);
    cpu.require_aligned(address, boundary);
    return address;
}

// The ALC_SPACE_... of a mode, whatever the PSW's own.
constexpr unsigned space_of(SpaceMode mode, unsigned access_register) {
    switch (mode) {
    case SpaceMode::primary: return ALC_SPACE_PRIMARY;
    case SpaceMode::secondary: return ALC_SPACE_SECONDARY;
    case SpaceMode::home: return ALC_SPACE_HOME;
    default: return ALC_SPACE_ACCESS_REGISTER + access_register;
    }
}

inline Exception test_access(Cpu& cpu, Address address, unsigned key, Access access,
                             uint64_t* absolute = nullptr) {
    return Exception{kernel().test_access(&cpu, address.value, static_cast<uint8_t>(address.space),
                                          static_cast<uint8_t>(key), static_cast<uint8_t>(access),
                                          absolute)};
}

inline void raise_any(Cpu& cpu, Exception exception) {
    cpu.require(exception == Exception::none, exception);
}

inline bool space_switch_control(const Cpu& cpu, uint64_t designation) {
    return bit(designation, cpu.is(Architecture::zarch)  ? 57
                            : cpu.is(Architecture::s370) ? 63
                                                         : 32);
}

// Notes the space that instructions are fetched from, before an instruction leaves it.
class SpaceSwitch {
public:
    explicit SpaceSwitch(const Cpu& cpu)
        : from_home_(cpu.space_mode() == SpaceMode::home), asn_(from_home_ ? 0 : primary_asn(cpu)),
          wanted_(wants_event(cpu)) {}

    // The last thing that an instruction does when it has changed the primary space.
    void report(Cpu& cpu) const {
        if (wanted_ || wants_event(cpu) || kernel_control().ends_with_per_event(&cpu)) {
            cpu.exception.translation_id = (wanted_ ? 0x8000'0000U : 0) | asn_;
            cpu.raise(Exception::space_switch);
        }
    }

    void report_if_home_changed(Cpu& cpu) const {
        if (from_home_ != (cpu.space_mode() == SpaceMode::home)) {
            report(cpu);
        }
    }

private:
    static bool wants_event(const Cpu& cpu) {
        const bool home = cpu.space_mode() == SpaceMode::home;
        return space_switch_control(cpu, cpu.cr[home ? home_designation : primary_designation]);
    }

    bool from_home_;
    uint16_t asn_;
    bool wanted_;
};

} // namespace alcides
