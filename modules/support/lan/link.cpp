#include "lan/link.hpp"

#include <cerrno>

namespace alcides::lan {
namespace {

std::unique_ptr<BackEnd> open_chosen(Layer layer, const LinkOptions& options,
                                     BackEnd::Receive receive) {
    if (!options.joined.empty()) {
        return join_interface(layer, options, std::move(receive));
    }
    if (options.device == LinkOptions::nat) {
        return open_nat(layer, options, std::move(receive));
    }
    return open_tunnel(layer, options, std::move(receive));
}

} // namespace

const char* advice_on(int error) {
    return error == EPERM || error == EACCES || error == ENOENT
               ? "; --nat, or the statement NETDEV nat, gives a network that needs no privileges"
               : "";
}

Link::Link(std::string name, Layer layer, const LinkOptions& options, BackEnd::Receive receive,
           const Opener& open)
    : name_(std::move(name)), layer_(layer), debug_(options.debug) {
    BackEnd::Receive filter = [this, pass_on = std::move(receive)](Bytes packet) {
        if (admit(packet, "received")) {
            ++received_;
            pass_on(packet);
        }
    };
    back_end_ = open ? open(std::move(filter)) : open_chosen(layer, options, std::move(filter));
    if (!options.capture.empty()) {
        capture_.emplace(options.capture, layer);
    }
    log("HHC60001I", "{} is on {}", name_, back_end_->describe());
}

void Link::send(Bytes packet) {
    if (admit(packet, "sends")) {
        ++(back_end_->send(packet) ? sent_ : dropped_);
    }
}

bool Link::admit(Bytes packet, const char* direction) {
    const bool whole = layer_ == Layer::ethernet
                           ? packet.size() >= sizeof(EthernetHeader)
                           : type_of(packet) && length_of(packet) <= packet.size();
    if (debug_) {
        constexpr size_t shown = 48;
        std::string digits;
        for (const uint8_t byte : packet.first(std::min(packet.size(), shown))) {
            digits += fmt::format("{:02X}", byte);
        }
        log("HHC60002I", "{} {} {} bytes: {}", name_, direction, packet.size(), digits);
    }
    if (!whole || packet.size() > longest_packet) {
        ++dropped_;
        return false;
    }
    if (capture_) {
        capture_->add(packet);
    }
    return true;
}

std::string Link::describe() const {
    return fmt::format("{} sent={} received={} dropped={}", back_end_->describe(), sent_.load(),
                       received_.load(), dropped_.load());
}

} // namespace alcides::lan
