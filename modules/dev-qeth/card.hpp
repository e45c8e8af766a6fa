// An OSA-Express card, which three devices share: two for control, and one for the queues.
#pragma once

#include "control.hpp"
#include "lan/inbox.hpp"

namespace alcides::qeth {

// Made and destroyed on the event loop. The other calls are for any thread.
class Card {
public:
    static constexpr uint32_t device_count = 3;

    // Fails with the cause.
    Card(const Device& first, const Arguments& arguments);

    void write(const Device& device, Bytes block);

    // Nothing until the device is woken.
    std::optional<Packet> read(Device& device);

    // False if the queues are malformed.
    bool establish(Bytes record);

    // For Activate Queues, which stays open: `wait`, `interrupt`, or nothing if there are none.
    std::optional<Outcome> serve_queues(Device& device);

    // For SIGNAL ADAPTER. Both are false unless the queues are active on that device.
    bool send_output(uint32_t device_number, uint32_t queue_mask);
    bool look_at_input(uint32_t device_number);

    // The device's open command is over.
    void release(const Device& device);

    void reset();
    void transfer_state(Archive& archive);

    [[nodiscard]] uint8_t channel_path() const { return channel_path_; }
    [[nodiscard]] std::string describe() const;

private:
    struct Operands;
    Card(const Device& first, const Operands& operands);

    lan::Inbox& replies_for(const Device& device);
    void receive(Bytes frame);
    bool deliver_input(Device& device, Queue& queue);

    mutable std::mutex mutex_;
    uint16_t first_number_;
    uint8_t channel_path_;
    Settings settings_;
    Control control_;
    Port port_;
    std::array<lan::Inbox, device_count> replies_;
    size_t reading_index_ = 0;
    std::optional<Queues> queues_;
    Device* active_ = nullptr;
    bool owes_interruption_ = false;
    lan::Inbox packets_;
    lan::Link link_;
};

} // namespace alcides::qeth
