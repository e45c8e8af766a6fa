#include "status/text.hpp"

#include <bit>
#include <cstdint>

namespace alcides::status {
namespace {

constexpr unsigned continuation_mark = 0x80;
constexpr unsigned continuation_bits = 6;
constexpr unsigned continuation_mask = 0x3F;

// The lowest code that takes this many bytes.
constexpr uint32_t lowest_code[] = {0, 0, 0x80, 0x800, 0x1'0000};

bool is_character(uint32_t code) { return code < 0xD800 || (code > 0xDFFF && code <= 0x10'FFFF); }

wchar_t take_character(std::string_view& bytes) {
    const auto lead = static_cast<uint8_t>(bytes.front());
    const auto size = static_cast<size_t>(std::countl_one(lead));
    bool sound = size >= 2 && size < std::size(lowest_code) && size <= bytes.size();
    uint32_t code = lead & (0x7FU >> size);
    for (size_t at = 1; sound && at < size; ++at) {
        const auto next = static_cast<uint8_t>(bytes[at]);
        sound = (next & ~continuation_mask) == continuation_mark;
        code = code << continuation_bits | (next & continuation_mask);
    }
    sound = sound && code >= lowest_code[size] && is_character(code);
    bytes.remove_prefix(sound ? size : 1);
    return static_cast<wchar_t>(sound ? code : lead);
}

} // namespace

std::wstring decoded(std::string_view bytes) {
    std::wstring text;
    while (!bytes.empty()) {
        text += take_character(bytes);
    }
    return text;
}

std::string utf8(std::wstring_view text) {
    std::string bytes;
    for (const wchar_t letter : text) {
        const auto code = std::bit_cast<uint32_t>(letter);
        unsigned more = 0;
        while (more + 2 < std::size(lowest_code) && code >= lowest_code[more + 2]) {
            ++more;
        }
        const unsigned lead_mark = more == 0 ? 0 : 0xFF80U >> more;
        bytes += static_cast<char>(lead_mark | code >> (more * continuation_bits));
        while (more-- > 0) {
            bytes += static_cast<char>(continuation_mark |
                                       (code >> (more * continuation_bits) & continuation_mask));
        }
    }
    return bytes;
}

char severity(std::string_view line) {
    constexpr size_t id_size = 9;
    return line.starts_with("HHC") && line.find(' ') == id_size ? line[id_size - 1] : '\0';
}

} // namespace alcides::status
