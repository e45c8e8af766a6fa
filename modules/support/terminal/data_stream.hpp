// The codes of the 3270 data stream (GA23-0059).
#pragma once

#include <cstdint>
#include <vector>

namespace alcides::terminal {

// As a tn3270 client knows them. A channel program has other codes for the same commands.
namespace command {
inline constexpr uint8_t write = 0xF1;
inline constexpr uint8_t erase_write = 0xF5;
inline constexpr uint8_t erase_write_alternate = 0x7E;
inline constexpr uint8_t erase_all_unprotected = 0x6F;
inline constexpr uint8_t write_structured_field = 0xF3;
inline constexpr uint8_t read_buffer = 0xF2;
inline constexpr uint8_t read_modified = 0xF6;
} // namespace command

namespace order {
inline constexpr uint8_t program_tab = 0x05;
inline constexpr uint8_t graphic_escape = 0x08;
inline constexpr uint8_t set_buffer_address = 0x11;
inline constexpr uint8_t erase_unprotected_to_address = 0x12;
inline constexpr uint8_t insert_cursor = 0x13;
inline constexpr uint8_t start_field = 0x1D;
inline constexpr uint8_t set_attribute = 0x28;
inline constexpr uint8_t start_field_extended = 0x29;
inline constexpr uint8_t modify_field = 0x2C;
inline constexpr uint8_t repeat_to_address = 0x3C;
} // namespace order

inline constexpr unsigned default_columns = 80;
inline constexpr unsigned default_cells = 24 * default_columns;

// Six bits as a printable character: a letter or digit where there is one with those bits.
constexpr uint8_t six_bit_code(unsigned value) {
    const unsigned digit = value & 0xF;
    const bool alphanumeric = (digit >= 1 && digit <= 9 && value != 0x21) || value == 0x30;
    return static_cast<uint8_t>(value | (alphanumeric ? 0xC0 : 0x40));
}

// An address has 14 binary bits if it begins with two zeros, and otherwise two six-bit codes.
constexpr unsigned decode_address(uint8_t high, uint8_t low) {
    return high < 0x40 ? high * 256U + low : (high & 0x3FU) * 64 + (low & 0x3FU);
}

inline std::vector<uint8_t> set_buffer_address(unsigned address) {
    if (address >= 64 * 64) {
        return {order::set_buffer_address, static_cast<uint8_t>(address >> 8),
                static_cast<uint8_t>(address)};
    }
    return {order::set_buffer_address, six_bit_code(address / 64), six_bit_code(address % 64)};
}

} // namespace alcides::terminal
