#include "lan/options.hpp"

#include <alcides/module.hpp>

#include <netinet/in.h>

namespace alcides::lan {
namespace {

const char* netdev = nullptr;

// [tcp: | udp:] [ADDRESS:] PORT : GUEST-PORT
Forward parse_forward(std::string_view text) {
    const auto port = [](std::string_view word) {
        return static_cast<uint16_t>(decimal("a forwarded port", word, 1, UINT16_MAX));
    };
    std::vector<std::string_view> parts;
    for (std::string_view rest = text; !rest.empty();) {
        const Option split{rest, ':'};
        parts.push_back(split.name);
        rest = split.value;
    }
    const bool udp = !parts.empty() && same_word(parts[0], "udp");
    if (udp || (!parts.empty() && same_word(parts[0], "tcp"))) {
        parts.erase(parts.begin());
    }
    if (parts.size() != 2 && parts.size() != 3) {
        fail("--forward takes [udp:][ADDRESS:]PORT:GUEST-PORT, not '{}'", text);
    }
    return {udp, parts.size() == 3 ? parse_ipv4("a forwarded address", parts[0]) : INADDR_LOOPBACK,
            port(parts[parts.size() - 2]), port(parts.back())};
}

using To = LinkOptions&;
using Value = std::string_view;

struct Flag {
    std::string_view name;
    char letter;
    bool has_value;
    void (*set)(To, Value);
};

// For the sizes of buffers that only Windows has.
void ignore(To /*to*/, Value /*value*/) {}

constexpr auto flags = std::to_array<Flag>({
    {"dev", 'n', true, [](To to, Value value) { to.device = value; }},
    {"if", 'x', true, [](To to, Value value) { to.interface = value; }},
    {"tap", 0, true, [](To to, Value value) { to.interface = value; }},
    {"tun", 0, true, [](To to, Value value) { to.interface = value; }},
    {"nat", 0, false, [](To to, Value) { to.device = LinkOptions::nat; }},
    {"forward", 0, true, [](To to, Value value) { to.forwards.push_back(parse_forward(value)); }},
    {"host-loopback", 0, false, [](To to, Value) { to.host_loopback = true; }},
    {"join", 0, true, [](To to, Value value) { to.joined = value; }},
    {"capture", 0, true, [](To to, Value value) { to.capture = value; }},
    {"mac", 'm', true, [](To to, Value value) { to.mac = parse_mac(value); }},
    {"netmask", 's', true, [](To to, Value value) { to.netmask = parse_ipv4("netmask", value); }},
    {"mtu", 't', true,
     [](To to, Value value) {
         to.mtu = static_cast<uint32_t>(decimal("the MTU", value, 46, longest_packet));
     }},
    {"oat", 'o', true, [](To to, Value value) { to.address_table = value; }},
    {"debug", 'd', false, [](To to, Value) { to.debug = true; }},
    {"inet", '4', false, [](To to, Value) { to.family = AF_INET; }},
    {"inet6", '6', false, [](To to, Value) { to.family = AF_INET6; }},
    {"kbuff", 'k', true, ignore},
    {"ibuff", 'i', true, ignore},
});

const Flag& flag_named(std::string_view name) {
    std::vector<std::string_view> names;
    for (const Flag& flag : flags) {
        if (name.size() == 1 && name[0] == flag.letter) {
            return flag;
        }
        names.push_back(flag.name);
    }
    return flags.at(choose("network flag", name, names));
}

} // namespace

LinkOptions::LinkOptions(std::span<const char* const> words) {
    if (netdev != nullptr) {
        device = netdev;
    }
    for (size_t index = 0; index < words.size(); ++index) {
        std::string_view word = words[index];
        if (!word.starts_with('-')) {
            operands.emplace_back(word);
            continue;
        }
        word.remove_prefix(word.starts_with("--") ? 2 : 1);
        Option option{word};
        const Flag& flag = flag_named(option.name);
        if (flag.has_value && option.value.empty()) {
            if (++index == words.size()) {
                fail("--{} needs a value", flag.name);
            }
            option.value = words[index];
        }
        flag.set(*this, option.value);
    }
    if ((!forwards.empty() || host_loopback) && device != nat) {
        fail("--forward and --host-loopback need --nat");
    }
}

void find_netdev() { netdev = find_symbol<char>("netdev"); }

Ipv4 parse_ipv4(std::string_view what, std::string_view text) {
    const auto address = net::to_ipv4(text);
    if (!address) {
        fail("{} must be an IPv4 address, not '{}'", what, text);
    }
    return *address;
}

} // namespace alcides::lan
