#include "core/channel/device_numbers.hpp"

#include <alcides/fast/channel.h>
#include <alcides/words.hpp>

#include <algorithm>

namespace alcides::channel {
namespace {

constexpr uint32_t last_number = 0xFFFF;

uint16_t take_set(std::string_view& word) {
    const size_t colon = word.find(':');
    if (colon == std::string_view::npos) {
        return 0;
    }
    const auto set = decimal("the channel set", word.substr(0, colon), 0, ALC_CHANNEL_SETS - 1);
    word.remove_prefix(colon + 1);
    return static_cast<uint16_t>(set);
}

uint16_t parse_number(std::string_view word) {
    return static_cast<uint16_t>(hexadecimal("a device number", word, last_number));
}

std::pair<uint32_t, uint32_t> parse_range(std::string_view word) {
    const size_t mark = word.find_first_of("-.");
    const uint32_t first = parse_number(word.substr(0, mark));
    if (mark == std::string_view::npos) {
        return {first, first};
    }
    const std::string_view rest = word.substr(mark + 1);
    if (word[mark] == '.') {
        return {first, first + decimal("a count of devices", rest, 1, last_number + 1 - first) - 1};
    }
    const uint32_t last = parse_number(rest);
    if (last < first) {
        fail("the range of devices '{}' ends before it begins", word);
    }
    return {first, last};
}

} // namespace

DeviceAddress parse_device_address(std::string_view word) {
    const uint16_t set = take_set(word);
    return {set, parse_number(word)};
}

std::vector<DeviceAddress> parse_device_group(std::string_view word) {
    const uint16_t set = take_set(word);
    std::vector<DeviceAddress> group;
    for (size_t at = 0; at <= word.size();) {
        const size_t end = std::min(word.find(',', at), word.size());
        const auto [first, last] = parse_range(word.substr(at, end - at));
        for (uint32_t number = first; number <= last; ++number) {
            const DeviceAddress address{set, static_cast<uint16_t>(number)};
            if (!group.empty() && address.channel() != group.front().channel()) {
                fail("the devices '{}' are on more than one channel; give each channel a line",
                     word);
            }
            if (std::any_of(group.begin(), group.end(),
                            [&](DeviceAddress other) { return other.number == number; })) {
                fail("'{}' names device {:04X} twice", word, number);
            }
            group.push_back(address);
        }
        at = end + 1;
    }
    return group;
}

std::string with_device_symbols(std::string_view word, DeviceAddress address) {
    const std::string three = fmt::format("{:03X}", address.number);
    const std::string four = fmt::format("{:04X}", address.number);
    const std::pair<std::string_view, std::string> symbols[] = {
        {"$(CUU)", three},
        {"$(cuu)", lowercase(three)},
        {"$(CCUU)", four},
        {"$(ccuu)", lowercase(four)},
        {"$(DEVN)", four},
        {"$(devn)", lowercase(four)},
        {"$(CSS)", std::to_string(address.set)},
        {"$(css)", std::to_string(address.set)},
    };
    std::string text(word);
    for (const auto& [symbol, value] : symbols) {
        for (size_t at = text.find(symbol); at != std::string::npos; at = text.find(symbol, at)) {
            text.replace(at, symbol.size(), value);
        }
    }
    return text;
}

} // namespace alcides::channel
