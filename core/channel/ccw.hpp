// Channel-command words, and fetching them.
#pragma once

#include "core/channel/control_blocks.hpp"

namespace alcides::channel {

inline constexpr uint32_t ccw_size = 8;

struct Ccw {
    enum Flag : uint8_t {
        chain_data = 0x80,
        chain_command = 0x40,
        suppress_length = 0x20,
        skip = 0x10,
        program_controlled = 0x08,
        indirect = 0x04,
        suspend = 0x02,
        modified_indirect = 0x01,
    };

    uint8_t command = 0;
    uint8_t flags = 0;
    uint16_t count = 0;
    uint32_t address = 0;

    [[nodiscard]] bool has(unsigned any_of) const { return (flags & any_of) != 0; }

    // Chain data overrides both of these flags.
    [[nodiscard]] bool chains_command() const { return has(chain_command) && !has(chain_data); }
    [[nodiscard]] bool suppresses_length() const {
        return has(suppress_length) && !has(chain_data);
    }

    [[nodiscard]] bool is_invalid() const { return (command & 0x0F) == 0x00; }
    [[nodiscard]] bool is_transfer_in_channel() const { return (command & 0x0F) == 0x08; }
    [[nodiscard]] bool is_read_backward() const { return (command & 0x0F) == 0x0C; }
    [[nodiscard]] bool is_control() const { return (command & 0x03) == 0x03; }
    [[nodiscard]] bool is_input() const { return (command & 0x01) == 0; }
};

// Where a channel program stands: what an SCSW's address and count would show.
struct Position {
    Ccw ccw;
    uint32_t next_address = 0;
    uint16_t residual = 0;
};

enum class Chaining : uint8_t { command, data };

// These three give the check that they ran into, as subchannel status, or 0.
uint8_t fetch_storage(uint64_t address, void* bytes, size_t size, unsigned key);
uint8_t store_storage(uint64_t address, const void* bytes, size_t size, unsigned key);

// Moves on to the next CCW, through a transfer in channel if there is one.
uint8_t fetch_ccw(Position& position, const Orb& orb, Chaining chaining, const AlcDevice& device);

} // namespace alcides::channel
