// The ways to a network. Each is made and destroyed on the event loop, and fails with the cause.
#pragma once

#include "lan/options.hpp"

#include <memory>

namespace alcides::lan {

class BackEnd {
public:
    // Runs on the event loop.
    using Receive = std::function<void(Bytes)>;

    BackEnd() = default;
    BackEnd(const BackEnd&) = delete;
    BackEnd& operator=(const BackEnd&) = delete;
    virtual ~BackEnd() = default;

    // For any thread, and never waits. False if the packet is lost.
    virtual bool send(Bytes packet) = 0;

    // For any thread. While this is off, packets wait in the host, where they can.
    virtual void set_receiving(bool /*receiving*/) {}

    [[nodiscard]] virtual bool is_up() const { return true; }
    [[nodiscard]] virtual std::string describe() const = 0;
};

std::unique_ptr<BackEnd> open_tunnel(Layer layer, const LinkOptions& options,
                                     BackEnd::Receive receive);
std::unique_ptr<BackEnd> open_nat(Layer layer, const LinkOptions& options,
                                  BackEnd::Receive receive);
std::unique_ptr<BackEnd> join_interface(Layer layer, const LinkOptions& options,
                                        BackEnd::Receive receive);

// For a failure with this error number: the advice that fits, if any does.
const char* advice_on(int error);

} // namespace alcides::lan
