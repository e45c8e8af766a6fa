#include "control.hpp"

#include <algorithm>

namespace alcides::qeth {
namespace {

using namespace lan::mpc;

// This side's tokens are this one, and the next for each connection.
constexpr Token issuer_token = 0x0001'1001;
constexpr size_t data_level = 2;

constexpr uint32_t activation_mark = 0x0000'8000;
constexpr uint32_t termination_mark = 0x0000'C000;

struct Activation {
    static constexpr uint8_t for_reading = 0x19;
    static constexpr uint8_t accepted = 0x02;
    static constexpr uint8_t needs_no_port_name = 0x80;

    Big<uint32_t> mark;
    Big<uint32_t> sequence;
    uint8_t kind;
    std::array<uint8_t, 2> cause;
    uint8_t port;
    Big<Token> token;
    uint8_t function_set;
    uint8_t path_type;
    Big<uint32_t> microcode_level;
    std::array<uint8_t, 12> names;
};

enum class Order : uint8_t {
    start_lan = 0x01,
    stop_lan = 0x02,
    set_mac = 0x21,
    delete_mac = 0x22,
    set_group_mac = 0x23,
    delete_group_mac = 0x24,
    set_vlan = 0x25,
    delete_vlan = 0x26,
    set_ip = 0xB1,
    query_assists = 0xB2,
    set_assist_parameters = 0xB3,
    set_ip_group = 0xB4,
    delete_ip_group = 0xB5,
    set_routing = 0xB6,
    delete_ip = 0xB7,
    set_adapter_parameters = 0xB8,
    create_address = 0xC3,
    destroy_address = 0xC4,
};

// The fields of a command, which is its own reply.
namespace at {
constexpr size_t result = 4;
constexpr size_t ip_version = 10;
constexpr size_t assists = 12;
constexpr size_t ip_address = 20;
constexpr size_t mac = 24;
constexpr size_t parameter_order = 32;
constexpr size_t parameter_flags = 40;
constexpr size_t parameter = 44;
constexpr size_t lan_type = 48;
constexpr size_t parameter_orders = 52;
constexpr size_t parameter_mac = 56;
constexpr size_t end = 64;
} // namespace at

constexpr uint8_t gigabit_ethernet = 0x03;

// ARP, broadcast filtering, IPv6, multicast, adapter parameters and the passing of whole frames.
constexpr uint32_t assists = 0x0001 | 0x0010 | 0x0020 | 0x0040 | 0x0400 | 0x1000;

template <class T> bool change(std::vector<T>& list, const T& value, bool adding) {
    constexpr size_t most_entries = 1024;
    std::erase(list, value);
    if (adding && list.size() < most_entries) {
        list.push_back(value);
        return true;
    }
    return !adding;
}

Packet description_of_link(uint16_t mtu) {
    Packet description(20);
    store_big(&description[4], mtu);
    description[16] = gigabit_ethernet;
    return description;
}

} // namespace

bool Control::is_activation(Bytes bytes) {
    const auto activation = lan::view_as<Activation>(bytes);
    return activation && activation->mark == activation_mark;
}

bool Control::is_for_reading(Bytes activation) {
    return activation[offsetof(Activation, kind)] == Activation::for_reading;
}

Packet Control::activate(Bytes activation) {
    constexpr uint8_t adapter_function_set = 2;
    Activation reply = lan::view_as<Activation>(activation).value_or(Activation{});
    if (is_for_reading(activation)) {
        reset();
    }
    guest_tokens_[0] = reply.token;
    reply.kind = Activation::accepted;
    reply.cause = {};
    reply.port = Activation::needs_no_port_name;
    reply.token = issuer_token;
    reply.function_set = adapter_function_set;
    reply.microcode_level = 0x0001'0000;
    const Bytes bytes = lan::bytes_of(reply);
    return {bytes.begin(), bytes.end()};
}

void Control::reset() {
    settings_ = {.burned_in = settings_.burned_in};
    sequence_ = 0;
}

std::optional<std::vector<Packet>> Control::answer(Bytes block) {
    std::vector<Packet> replies;
    if (lan::view_as<Big<uint32_t>>(block) == termination_mark) {
        reset();
        return replies;
    }
    const auto records = is_block(block) ? records_of(block) : std::nullopt;
    if (!records) {
        return std::nullopt;
    }
    for (const Record& record : *records) {
        std::optional<Record> reply;
        if (record.content == Content::management || record.content == Content::issuer_management) {
            reply = manage(record);
        } else if (record.content == Content::ip_control ||
                   record.content == Content::layer_3_control) {
            constexpr uint16_t unsupported = 0x0004;
            reply = {record.content, guest_tokens_[data_level], record.data};
            reply->data.resize(std::max(record.data.size(), at::end));
            const bool accepted = assist(reply->data);
            store_big<uint16_t>(&reply->data[at::result], accepted ? 0 : unsupported);
        }
        if (reply) {
            reply->sequence = ++sequence_;
            reply->acknowledged = record.sequence;
            set_sequence(replies.emplace_back(block_of(*reply)), sequence_);
        }
    }
    return replies;
}

// The guest leads: over the issuer it sets up a connection for management, and over that one for
// data, whose protocol is the layer.
std::optional<Record> Control::manage(const Record& record) {
    constexpr uint8_t layer_3_protocol = 0x03;
    const auto request = Management::parse(record.data);
    if (!request) {
        return std::nullopt;
    }
    const size_t level = record.token == issuer_token ? 1 : data_level;
    const Token own = issuer_token + static_cast<Token>(level);
    Token& guest = guest_tokens_.at(level);
    Management reply{request->verb, {}};
    switch (request->verb) {
    case Verb::enable: {
        const uint8_t protocol = lan::view_as<uint8_t>((*request)[Key::filter]).value_or(0);
        reply.vectors = {{Key::filter, with_token(own, {protocol, 4})}};
        if (level == data_level) {
            settings_.layer_2 = protocol != layer_3_protocol;
            reply.vectors.push_back({Key::link, description_of_link(mtu_)});
        }
        break;
    }
    case Verb::set_up:
        guest = token_in((*request)[Key::connection]);
        reply = {Verb::confirm,
                 {{Key::connection, with_token(guest)},
                  {Key::confirming_connection, with_token(own)},
                  {Key::confirmed_options, {0, 0, 0, 0}}}};
        break;
    case Verb::activate: reply.vectors = {{Key::connection, with_token(guest)}}; break;
    default: return std::nullopt;
    }
    return Record{record.content, guest_tokens_.at(level - 1), reply.bytes()};
}

// All multicasts and VLANs reach the guest, so those orders need no more than an answer.
bool Control::assist(Packet& command) {
    const auto order = static_cast<Order>(command[0]);
    const auto mac = lan::view_as<lan::Mac>(Bytes{command}.subspan(at::mac)).value_or(lan::Mac{});
    switch (order) {
    case Order::start_lan:
    case Order::stop_lan: settings_.started = order == Order::start_lan; return true;
    case Order::set_mac:
    case Order::delete_mac: return change(settings_.macs, mac, order == Order::set_mac);
    case Order::set_ip:
    case Order::delete_ip:
        return load_big<uint16_t>(&command[at::ip_version]) != 4 ||
               change(settings_.addresses, load_big<lan::Ipv4>(&command[at::ip_address]),
                      order == Order::set_ip);
    case Order::query_assists:
        store_big(&command[at::assists], assists);
        store_big(&command[at::assists + sizeof assists], assists);
        return true;
    case Order::set_adapter_parameters: return set_adapter_parameters(command);
    case Order::set_group_mac:
    case Order::delete_group_mac:
    case Order::set_vlan:
    case Order::delete_vlan:
    case Order::set_assist_parameters:
    case Order::set_ip_group:
    case Order::delete_ip_group:
    case Order::set_routing:
    case Order::create_address:
    case Order::destroy_address: return true;
    }
    return false;
}

bool Control::set_adapter_parameters(Packet& command) {
    constexpr uint32_t query = 0x0001;
    constexpr uint32_t read_mac = 0x0002;
    constexpr uint32_t set_promiscuous = 0x0800;
    constexpr uint8_t is_virtual_mac = 0x80;
    switch (load_big<uint32_t>(&command[at::parameter_order])) {
    case query:
        store_big<uint32_t>(&command[at::parameter], 1);
        command[at::lan_type] = gigabit_ethernet;
        store_big(&command[at::parameter_orders], query | read_mac | set_promiscuous);
        return true;
    case read_mac:
        command[at::parameter_flags] = is_virtual_mac;
        std::copy(settings_.burned_in.begin(), settings_.burned_in.end(),
                  &command[at::parameter_mac]);
        return true;
    case set_promiscuous:
        settings_.promiscuous = load_big<uint32_t>(&command[at::parameter]) != 0;
        return true;
    default: return false;
    }
}

} // namespace alcides::qeth
