#include "ctce_options.hpp"

namespace alcides::ctc {
namespace {

uint16_t number(std::string_view what, std::string_view word) {
    return static_cast<uint16_t>(decimal(what, word, 1, UINT16_MAX));
}

// One or two digits say which bits of this device's number to invert.
uint16_t remote_number(std::string_view word, uint16_t own) {
    const auto value = static_cast<uint16_t>(
        word.empty() ? 0 : hexadecimal("the remote device", word, UINT16_MAX));
    return word.size() <= 2 ? own ^ value : value;
}

} // namespace

CtceOptions::CtceOptions(uint32_t own_address, const Arguments& arguments) : address(own_address) {
    std::vector<std::string_view> words;
    for (size_t index = 0; index < arguments.size(); ++index) {
        if (same_word(arguments[index], "FICON")) {
            ficon = true;
        } else if (same_word(arguments[index], "ATTNDELAY")) {
            attention_delay = std::chrono::milliseconds{
                decimal("ATTNDELAY", arguments.required(++index, "the delay"), 0, UINT16_MAX)};
        } else {
            words.push_back(arguments[index]);
        }
    }
    if (!words.empty() && to_number(words[0])) {
        local_port = number("the local port", words[0]);
        words.erase(words.begin());
    }
    if (words.empty() || words.size() > 4) {
        fail("CTCE takes [PORT] [DEVICE=]HOST [PORT [MTU [SMALLEST]]] [ATTNDELAY n] [FICON]");
    }
    const size_t equals = words[0].find('=');
    if (equals != std::string_view::npos) {
        remote_device = remote_number(words[0].substr(0, equals), device());
    } else if (words.size() == 1) {
        fail("the remote port is missing");
    }
    if (words.size() > 1) {
        remote_port = number("the remote port", words[1]);
    }
    if (words.size() > 2) {
        decimal("the MTU", words[2], 1, UINT32_MAX); // buffers grow as needed
    }
    if (words.size() > 3) {
        least_size = number("the smallest message", words[3]);
    }
    remote = net::find_ipv4(words[0].substr(equals + 1));
}

} // namespace alcides::ctc
