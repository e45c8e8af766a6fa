// The service-call control block: the operand of SERVICE CALL.
#pragma once

#include <alcides/bits.hpp>

#include <span>
#include <vector>

namespace alcides::sclp {

using Bytes = std::vector<uint8_t>;
using ByteView = std::span<const uint8_t>;

enum class Response : uint16_t {
    read_complete = 0x0010,
    complete = 0x0020,
    crosses_page = 0x0100,
    invalid_command = 0x01F0,
    too_short = 0x0300,
    event_not_accepted = 0x0340,
    invalid_resource = 0x03F0,
    required_resource = 0x0AF0,
    invalid_function = 0x40F0,
    no_events = 0x60F0,
    invalid_selection = 0x70F0,
    inconsistent_lengths = 0x72F0,
    event_syntax_error = 0x73F0,
    invalid_mask_length = 0x74F0,
    event_exceeds_sccb = 0x75F0,
};

struct SccbHeader {
    Big<uint16_t> length;
    uint8_t function;
    uint8_t reserved[2];
    uint8_t control;
    Big<uint16_t> response;

    [[nodiscard]] bool variable_length() const { return bit(control, 0); }
};

// A private copy, so that other CPUs cannot change what has been checked.
struct Sccb {
    static constexpr size_t most_bytes = 4096;

    SccbHeader header;
    uint8_t rest[most_bytes - sizeof(SccbHeader)];

    [[nodiscard]] std::span<uint8_t> body() { return {rest, header.length - sizeof header}; }
};

// The bytes of a control block that is made of bytes and Big fields.
template <class Block> ByteView bytes_of(const Block& block) {
    static_assert(alignof(Block) == 1);
    return {reinterpret_cast<const uint8_t*>(&block), sizeof block};
}

inline void append(Bytes& bytes, ByteView more) {
    for (const uint8_t byte : more) {
        bytes.push_back(byte);
    }
}

// The first of a run of structures that each begin with their length in a halfword. Empty if that
// length is less than `least` or more than there is.
template <class Byte> std::span<Byte> first_structure(std::span<Byte> run, size_t least) {
    const size_t length = run.size() < least ? 0 : load_big<uint16_t>(run.data());
    return run.first(length < least || length > run.size() ? 0 : length);
}

} // namespace alcides::sclp
