// IP packets in the block format of channel-to-channel links.
#pragma once

#include "packet_device.hpp"

namespace alcides::ctc {

class IpAdapter : public Adapter {
public:
    IpAdapter(const Device& device, const lan::LinkOptions& options,
              const lan::Link::Opener& open = {});

    std::optional<lan::Packet> read(Device& reader, size_t room) override;
    void write(const Device& writer, lan::Bytes block) override;

    void leave(const Device& device) override { inbox_.forget(device); }
    void reset() override { inbox_.clear(); }
    void transfer_state(Archive& archive) override;

    [[nodiscard]] bool is_up() const override { return link_.is_up(); }
    [[nodiscard]] Identity identity() const override { return channel_to_channel_identity; }
    [[nodiscard]] std::string describe() const override { return link_.describe(); }

protected:
    void wake_reader() { inbox_.wake_reader(); }

private:
    void receive(lan::Bytes packet);

    // Guests that know only IPv4 discard the rest of a block that has anything else.
    std::atomic<bool> speaks_ipv6_ = false;
    Inbox inbox_;
    lan::Link link_;
};

} // namespace alcides::ctc
