#include "terminal_codes.hpp"

#include <alcides/bits.hpp>

namespace alcides::lines {
namespace {

using namespace std::string_view_literals;

// A 2741's code is a shift bit, six bits that index these tables, and odd parity for those six.
// Each row of 16 ends in four controls. NUL stands where nothing prints.
constexpr size_t shift_size = 64;
constexpr uint8_t new_line_index = 0x2D;

constexpr std::string_view ebcd = " 1234567890#\0\0\0\0"
                                  "@/stuvwxyz\0,\0\n\0\0"
                                  "-jklmnopqr\0$\0\r\b\0"
                                  "&abcdefghi\0.\0\t\0\0"
                                  " =<;:%'>*()\"\0\0\0\0"
                                  "[?STUVWXYZ\0|\0\n\0\0"
                                  "_JKLMNOPQR\0!\0\r\b\0"
                                  "+ABCDEFGHI\0^\0\t\0\0"sv;

constexpr std::string_view correspondence = " 123576840z9\0\0\0\0"
                                            "txnuedkclh\0b\0\n\0\0"
                                            "!m.v'riaos\0w\0\r\b\0"
                                            "jg=fp;q,/y\0-\0\t\0\0"
                                            " [@#%&<*$)Z(\0\0\0\0"
                                            "TXNUEDKCLH\0B\0\n\0\0"
                                            ">M.V\"RIAOS\0W\0\r\b\0"
                                            "JG+FP:Q,?Y\0_\0\t\0\0"sv;

// The APL type ball, in the 8-bit font of rxvt4apl.
constexpr std::string_view apl = " 1234567890]\0\0\0\0"
                                 "\220/STUVWXYZ\0,\0\n\0\0"
                                 "+JKLMNOPQR\0[\0\r\b\0"
                                 "\222ABCDEFGHI\0.\0\t\0\0"
                                 " \232\375<\363=\362>\206\372^)\0\0\0\0"
                                 "\205\\\215~\213\374\367\203\214\202\0;\0\n\0\0"
                                 "-\370'\225|\347\371*?\373\0(\0\r\b\0"
                                 "\366\340\346\357\217\356_\354\221\342\0:\0\t\0\0"sv;

static_assert(ebcd.size() == 2 * shift_size && correspondence.size() == ebcd.size() &&
              apl.size() == ebcd.size());

std::string_view table_of(const Options& options) {
    if (options.terminal == Terminal::apl) {
        return apl;
    }
    return options.code == Code::ebcd ? ebcd : correspondence;
}

// A teletype's bits reach storage in the order that they were sent: the lowest first.
constexpr uint8_t reversed(uint8_t byte) {
    uint8_t result = 0;
    for (unsigned number = 0; number < 8; ++number) {
        result = with_bits(result, 7 - number, 7 - number, bits(byte, number, number));
    }
    return result;
}

constexpr uint8_t parity_of(unsigned value) {
    return static_cast<uint8_t>(std::popcount(value) % 2);
}

} // namespace

std::optional<uint8_t> from_terminal(const Options& options, uint8_t character) {
    if (options.terminal == Terminal::teletype) {
        return reversed(with_bits(character, 0, 0, parity_of(bits(character, 1, 7))));
    }
    if (options.code == Code::none) {
        return character;
    }
    const size_t index = table_of(options).find(static_cast<char>(character));
    if (character == 0 || index == std::string_view::npos) {
        return std::nullopt;
    }
    return static_cast<uint8_t>(index << 1 | (1U - parity_of(index % shift_size)));
}

std::string to_terminal(const Options& options, uint8_t code) {
    if (options.terminal == Terminal::teletype) {
        return {static_cast<char>(bits(reversed(code), 1, 7))};
    }
    if (options.code == Code::none) {
        return {static_cast<char>(code)};
    }
    if (bits(code, 1, 6) == new_line_index && options.new_line_returns) {
        return "\r\n";
    }
    if (bits(code, 1, 6) == new_line_index && options.terminal != Terminal::apl) {
        return "\n";
    }
    const char character = table_of(options)[bits(code, 0, 6)];
    return character != '\0' ? std::string{character} : "";
}

} // namespace alcides::lines
