// An adapter's connection to a network, with its counters and its capture file.
#pragma once

#include "lan/back_end.hpp"
#include "lan/capture.hpp"

#include <atomic>

namespace alcides::lan {

// Made and destroyed on the event loop. The other calls are for any thread.
class Link {
public:
    using Opener = std::function<std::unique_ptr<BackEnd>(BackEnd::Receive)>;

    // `receive` gets only packets that have a whole header. By default the options choose the back
    // end.
    Link(std::string name, Layer layer, const LinkOptions& options, BackEnd::Receive receive,
         const Opener& open = {});

    void send(Bytes packet);
    void set_receiving(bool receiving) { back_end_->set_receiving(receiving); }
    [[nodiscard]] bool is_up() const { return back_end_->is_up(); }

    // The name of the host's interface, if the back end has one.
    [[nodiscard]] std::string interface() const { return back_end_->describe(); }

    // For a packet that the adapter could not use.
    void count_dropped() { ++dropped_; }

    [[nodiscard]] std::string describe() const;

private:
    bool admit(Bytes packet, const char* direction);

    std::string name_;
    Layer layer_;
    bool debug_;
    std::atomic<uint64_t> sent_ = 0;
    std::atomic<uint64_t> received_ = 0;
    std::atomic<uint64_t> dropped_ = 0;
    std::optional<Capture> capture_;
    std::unique_ptr<BackEnd> back_end_;
};

} // namespace alcides::lan
