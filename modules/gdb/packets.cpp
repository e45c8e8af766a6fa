#include "packets.hpp"

#include <alcides/words.hpp>

#include <numeric>

namespace alcides::gdb {
namespace {

constexpr size_t trailer_size = 3; // "#" and two digits

uint8_t checksum(std::string_view payload) {
    return static_cast<uint8_t>(std::accumulate(payload.begin(), payload.end(), 0));
}

} // namespace

std::string framed(std::string_view payload) {
    return fmt::format("${}#{:02x}", payload, checksum(payload));
}

std::string to_hex(std::span<const uint8_t> bytes) {
    std::string digits;
    for (const uint8_t byte : bytes) {
        digits += fmt::format("{:02x}", byte);
    }
    return digits;
}

std::vector<uint8_t> from_hex(std::string_view digits) {
    if (digits.size() % 2 != 0) {
        fail("half a byte is missing");
    }
    std::vector<uint8_t> bytes;
    for (size_t at = 0; at < digits.size(); at += 2) {
        bytes.push_back(static_cast<uint8_t>(hexadecimal("a byte", digits.substr(at, 2))));
    }
    return bytes;
}

PacketReader::Result PacketReader::read(std::span<const uint8_t> bytes) {
    Result result;
    for (const uint8_t byte : bytes) {
        const auto letter = static_cast<char>(byte);
        if (!frame_.empty() || letter == '$') {
            frame_ += letter;
        } else if (letter == interrupt_packet.front()) {
            result.packets.emplace_back(interrupt_packet);
        } else if (letter != '+' && letter != '-') {
            fail("the client does not speak GDB's protocol");
        }
        if (frame_.size() > most_packet_bytes + trailer_size + 1) {
            fail("the client sent a packet that has no end");
        }
        if (frame_.size() > trailer_size && frame_[frame_.size() - trailer_size] == '#') {
            std::string payload = frame_.substr(1, frame_.size() - trailer_size - 1);
            const bool sound = same_word(framed(payload), frame_);
            result.acknowledgements += sound ? '+' : '-';
            if (sound) {
                result.packets.push_back(std::move(payload));
            }
            frame_.clear();
        }
    }
    return result;
}

} // namespace alcides::gdb
