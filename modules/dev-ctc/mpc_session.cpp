#include "mpc_session.hpp"

#include "mpc_identification.hpp"

#include <algorithm>

namespace alcides::lan::mpc {
namespace {

constexpr size_t ip_level = 1;

enum class Action : uint8_t { start = 0x01, stop = 0x02, address = 0x11 };

struct IpControl {
    static constexpr uint8_t asking = 0x80;
    static constexpr uint8_t answering = 0x01;

    Action action;
    uint8_t mood;
    uint8_t addresses;
    uint8_t version;
    Big<uint16_t> number; // of the question
    Big<uint16_t> result;
    Address address;
};

// When both sides enable a connection, the one with the greater value here sets it up: a clock for
// management, and for IP an address, of which IPv4 prevails.
struct Claim {
    static constexpr size_t flags_offset = 1;
    static constexpr size_t address_offset = 8;
    static constexpr size_t size_for_ip = 40;
    static constexpr uint8_t ipv6_flag = 0x08;

    Packet value;

    Claim(size_t level, const HostAddresses& host) {
        if (level != ip_level) {
            value.resize(sizeof(uint64_t));
            store_big(value.data(), time_of_day());
            return;
        }
        value = {0x02, static_cast<uint8_t>(host.ipv4 ? 0x90 : 0x90 | ipv6_flag), 0, 0, 0, 0, 0x40,
                 0};
        append(value, host.ipv4.value_or(host.link_local));
        value.resize(size_for_ip);
    }

    [[nodiscard]] bool beats(Bytes other) const {
        Bytes own = value;
        if (own.size() == size_for_ip && other.size() >= address_offset + sizeof(Address)) {
            if (((own[flags_offset] ^ other[flags_offset]) & ipv6_flag) != 0) {
                return (own[flags_offset] & ipv6_flag) == 0;
            }
            own = own.subspan(address_offset, sizeof(Address));
            other = other.subspan(address_offset, sizeof(Address));
        }
        return !std::lexicographical_compare(own.begin(), own.end(), other.begin(), other.end());
    }
};

} // namespace

std::optional<std::vector<Record>> Session::answer(const Record& record, Token guest_token,
                                                   const HostAddresses& addresses) {
    std::vector<Record> answers;
    if (record.content == Content::ip_control) {
        for (Packet& data : control_ip(record.data, addresses)) {
            answers.push_back({Content::ip_control, ip_token(), std::move(data)});
        }
    } else if (record.content == Content::management) {
        const auto request = Management::parse(record.data);
        if (!request || (record.token != token_ && record.token != connection(0))) {
            return std::nullopt;
        }
        const size_t level = record.token == token_ ? 0 : ip_level;
        for (const Management& reply : manage(level, *request, addresses)) {
            answers.push_back({Content::management,
                               level == ip_level ? levels_[0].guest_connection : guest_token,
                               reply.bytes(), ++levels_.at(level).sequence,
                               reply.verb == Verb::enable ? 0 : record.sequence});
        }
    }
    return answers;
}

std::vector<Management> Session::manage(size_t level, const Management& request,
                                        const HostAddresses& addresses) {
    Level& state = levels_.at(level);
    const bool for_ip = level == ip_level;
    const Claim claim{level, addresses};
    const uint8_t options = for_ip ? 0x40 : 0xC8;
    const auto with_claim = [&](Management message) {
        if (for_ip || message.verb == Verb::enable) {
            message.vectors.push_back({Key::user_data, claim.value});
        }
        return message;
    };

    std::vector<Management> replies;
    switch (request.verb) {
    case Verb::enable: {
        const uint8_t protocol = for_ip ? 0x08 : 0x7E;
        state.guest_filter = token_in(request[Key::filter]);
        replies.push_back(
            with_claim({Verb::enable, {{Key::filter, with_token(filter(level), {protocol, 1})}}}));
        if (!for_ip) {
            replies[0].vectors.push_back({Key::capabilities, {0, 9, 0, 6, 4, 1, 3, 4, 8}});
        }
        if (claim.beats(request[Key::user_data])) {
            replies.push_back(with_claim({Verb::set_up,
                                          {{Key::connection, with_token(connection(level))},
                                           {Key::target_filter, with_token(state.guest_filter)},
                                           {Key::options, {options, 0}}}}));
        }
        return replies;
    }
    case Verb::set_up:
        state.guest_connection = token_in(request[Key::connection]);
        replies.push_back(with_claim({Verb::confirm,
                                      {{Key::connection, with_token(state.guest_connection)},
                                       {Key::confirming_connection, with_token(connection(level))},
                                       {Key::confirmed_options, {options, 0, 0, 0}}}}));
        break;
    case Verb::confirm:
        state.guest_connection = token_in(request[Key::confirming_connection]);
        break;
    case Verb::take_down: started_ = {}; return {};
    default: return {};
    }
    if (for_ip) {
        replies.push_back(
            {Verb::activate, {{Key::connection, with_token(state.guest_connection)}}});
    }
    return replies;
}

// Each side asks the other to start, and tells it its addresses.
std::vector<Packet> Session::control_ip(Bytes data, const HostAddresses& addresses) {
    constexpr uint16_t duplicate_address = 12;
    const auto request = view_as<IpControl>(data);
    if (!request) {
        return {};
    }
    const bool is_ipv6 = request->version == 6;
    const std::optional<Address>& own = is_ipv6 ? addresses.ipv6 : addresses.ipv4;
    if (request->mood != IpControl::asking) {
        if (request->action != Action::start) {
            started_.at(is_ipv6 ? 1 : 0) = request->action == Action::address;
        }
        return {};
    }

    std::vector<Packet> replies;
    const auto say = [&](const IpControl& message) {
        append(replies.emplace_back(), bytes_of(message));
    };
    const auto ask = [&](Action action, const Address& address) {
        IpControl question{action, IpControl::asking, 1, request->version, {}, {}, address};
        question.number = ++question_;
        say(question);
    };

    IpControl reply = *request;
    reply.mood = IpControl::answering;
    reply.result =
        request->action == Action::address && own == request->address ? duplicate_address : 0;
    say(reply);
    if (request->action == Action::stop) {
        ask(Action::stop, {});
    } else if (request->action == Action::start && own) {
        ask(Action::start, {});
        if (is_ipv6) {
            ask(Action::address, addresses.link_local);
        }
        ask(Action::address, *own);
    }
    return replies;
}

} // namespace alcides::lan::mpc
