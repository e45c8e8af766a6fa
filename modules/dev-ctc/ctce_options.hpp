// The operands of CTCE.
#pragma once

#include "net/call.hpp"

#include <alcides/commands.hpp>

namespace alcides::ctc {

struct CtceOptions {
    static constexpr uint16_t usual_port = 3088;

    uint32_t address; // the channel subsystem and number of this device
    uint16_t local_port = usual_port;
    net::Ipv4 remote = 0;
    uint16_t remote_port = usual_port;
    std::optional<uint16_t> remote_device; // given in the second format alone
    uint16_t least_size = 0;               // of a message, which is padded to it
    std::chrono::milliseconds attention_delay{};
    bool ficon = false;

    // Fails with the cause.
    CtceOptions(uint32_t own_address, const Arguments& arguments);

    [[nodiscard]] uint16_t device() const { return static_cast<uint16_t>(address); }
};

} // namespace alcides::ctc
