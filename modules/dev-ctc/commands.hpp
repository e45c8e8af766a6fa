// The commands and sense bits of the 3088 channel-to-channel adapter and its kin.
#pragma once

#include <alcides/bits.hpp>

#include <array>

namespace alcides::ctc {

enum class Kind : uint8_t {
    invalid,
    read,
    write,
    write_end_of_file,
    control,
    prepare,
    sense_command_byte,
    no_operation,
    set_basic_mode,
    set_extended_mode,
    sense,
    sense_id,
    read_configuration,
};

// Most commands have modifier bits, which only the other side's program looks at.
constexpr Kind kind_of(uint8_t command) {
    switch (command) {
    case 0x04: return Kind::sense;
    case 0xC3: return Kind::set_extended_mode;
    case 0xC4: return Kind::read_configuration;
    case 0xE3: return Kind::prepare;
    case 0xE4: return Kind::sense_id;
    default: break;
    }
    switch (bits(command, 5, 7)) {
    case 1:
    case 5: return bit(command, 0) ? Kind::write_end_of_file : Kind::write;
    case 2:
    case 6: return Kind::read;
    case 3:
        if (!bit(command, 1)) {
            return Kind::no_operation;
        }
        return bit(command, 0) ? Kind::invalid : Kind::set_basic_mode;
    case 4:
        if (bit(command, 4)) {
            return Kind::read; // backward
        }
        return bit(command, 3) ? Kind::sense_command_byte : Kind::invalid;
    case 7: return Kind::control;
    default: return Kind::invalid;
    }
}

namespace sense {
inline constexpr uint8_t command_reject = 0x80;
inline constexpr uint8_t intervention_required = 0x40;
inline constexpr uint8_t interface_disconnect = 0x01;
inline constexpr uint8_t peer_gone = intervention_required | interface_disconnect;
} // namespace sense

using Identity = std::array<uint8_t, 7>;

inline constexpr Identity channel_to_channel_identity{0xFF, 0x30, 0x88, 0x08, 0x30, 0x88, 0x01};

} // namespace alcides::ctc
