// The blocks of multi-path channel (MPC) links. IBM does not publish them; the constants without
// names are those that z/OS is known to accept.
#pragma once

#include "lan/packets.hpp"

#include <initializer_list>

namespace alcides::lan::mpc {

// Names one end of a connection.
using Token = uint32_t;

enum class Content : uint16_t {
    management = 0x417E,
    issuer_management = 0x817E,
    ip_control = 0xC108,
    layer_3_control = 0xC103,
    packets = 0x8108
};

struct Record {
    Content content;
    Token token; // the receiver's
    Packet data;
    uint32_t sequence = 0;
    uint32_t acknowledged = 0;
};

// A block's first page has its headers, and its data too if that fits.
inline constexpr size_t first_page_size = 4092;

bool is_block(Bytes bytes);

// Nothing if the block is malformed.
std::optional<std::vector<Record>> records_of(Bytes block);

Packet block_of(const Record& record);
void set_sequence(Packet& block, uint32_t sequence);

// A management record has a verb and a list of vectors.
enum class Verb : uint16_t {
    enable = 0x4102,
    set_up = 0x4104,
    take_down = 0x4105,
    confirm = 0x4106,
    activate = 0x4360,
};

enum class Key : uint8_t {
    filter = 1,
    user_data = 2,
    connection = 4,
    target_filter = 5,
    options = 6,
    confirmed_options = 7,
    confirming_connection = 8,
    link = 10,
    capabilities = 12,
};

struct Vector {
    Key key;
    Packet value;
};

struct Management {
    Verb verb;
    std::vector<Vector> vectors;

    static std::optional<Management> parse(Bytes data);
    [[nodiscard]] Packet bytes() const;

    // Empty if there is none.
    [[nodiscard]] Bytes operator[](Key key) const;
};

// A token as vectors hold it, after any other bytes; and the token that ends such a value.
Packet with_token(Token token, Packet before = {});
Token token_in(Bytes value);

} // namespace alcides::lan::mpc
