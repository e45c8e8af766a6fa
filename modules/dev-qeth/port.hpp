// Between the guest's packets, each behind a QDIO header, and Ethernet frames. In layer 3 the guest
// sends bare IPv4, and the adapter does the framing and ARP.
#pragma once

#include "queues.hpp"

#include <alcides/state.hpp>

#include <map>

namespace alcides::qeth {

// What the guest has set up through the control devices.
struct Settings {
    lan::Mac burned_in{};
    bool layer_2 = true;
    bool started = false;
    bool promiscuous = false;
    std::vector<lan::Mac> macs{};
    std::vector<lan::Ipv4> addresses{};

    void transfer_state(Archive& archive) {
        archive(layer_2, started, promiscuous, macs, addresses);
    }
};

class Port {
public:
    Port(const Settings& settings, std::function<void(Bytes frame)> transmit)
        : settings_(settings), transmit_(std::move(transmit)) {}

    // The packets of one output buffer. False if it is malformed.
    bool send(Bytes buffer);

    // The frame as the guest is to get it, if it is for the guest.
    std::optional<Packet> receive(Bytes frame);

private:
    struct Neighbour {
        std::optional<lan::Mac> mac;
        std::chrono::steady_clock::time_point asked;
        Packet waiting; // for its address
    };

    void send_ipv4(lan::Ipv4 next_hop, uint8_t cast, Bytes packet);
    void send_frame(const lan::Mac& destination, uint16_t type, Bytes payload);
    void send_arp(uint16_t operation, lan::Ipv4 own, lan::Ipv4 other, const lan::Mac& destination);
    void hear_arp(const lan::Arp& arp);

    const Settings& settings_;
    std::function<void(Bytes)> transmit_;
    std::map<lan::Ipv4, Neighbour> neighbours_;
};

} // namespace alcides::qeth
