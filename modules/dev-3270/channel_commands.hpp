// The commands of a local, non-SNA 3274, and what each is called on the wire.
#pragma once

#include "terminal/data_stream.hpp"

#include <optional>

namespace alcides::terminal {

constexpr std::optional<uint8_t> wire_command(uint8_t channel_command) {
    switch (channel_command) {
    case 0x01: return command::write;
    case 0x02: return command::read_buffer;
    case 0x05: return command::erase_write;
    case 0x06: return command::read_modified;
    case 0x0D: return command::erase_write_alternate;
    case 0x0F: return command::erase_all_unprotected;
    case 0x11: return command::write_structured_field;
    default: return std::nullopt;
    }
}

constexpr bool is_read(uint8_t wire) {
    return wire == command::read_buffer || wire == command::read_modified;
}

// No Operation, and the five forms of Select, which only ready the control unit's buffer.
constexpr bool does_nothing(uint8_t channel_command) {
    return channel_command == 0x03 || ((channel_command & 0x0F) == 0x0B && channel_command <= 0x4B);
}

} // namespace alcides::terminal
