// The framing of GDB's remote serial protocol: $payload#checksum.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace alcides::gdb {

inline constexpr size_t most_packet_bytes = 0x4000;

// What an interrupt from the user, which has no frame, is handed on as.
inline constexpr std::string_view interrupt_packet = "\x03";

std::string framed(std::string_view payload);

std::string to_hex(std::span<const uint8_t> bytes);

// Fails unless it is all pairs of digits.
std::vector<uint8_t> from_hex(std::string_view digits);

class PacketReader {
public:
    struct Result {
        std::vector<std::string> packets;
        std::string acknowledgements;
    };

    // Fails when the peer is no debugger, such as a browser that another site has sent here.
    Result read(std::span<const uint8_t> bytes);

private:
    std::string frame_;
};

} // namespace alcides::gdb
