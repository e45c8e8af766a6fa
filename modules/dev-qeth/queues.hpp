// Queued direct I/O (QDIO): rings of buffers in the guest's storage, which the adapter fills and
// empties without channel programs. IBM publishes no definition; this is what Linux relies on.
#pragma once

#include "lan/packets.hpp"

namespace alcides::qeth {

using lan::Bytes;
using lan::Packet;

inline constexpr size_t packet_header_size = 32;
inline constexpr size_t descriptor_record_size = 4096;

// A buffer is a list of up to 16 pieces of storage.
struct Element {
    uint8_t flags;
    std::array<uint8_t, 2> unused;
    uint8_t buffer_flags;
    Big<uint32_t> size;
    Big<uint64_t> address;
};

// Plain data. Storage that is not there makes a buffer look like the guest's.
class Queue {
public:
    Queue() = default;
    Queue(uint64_t list, uint64_t states) : list_(list), states_(states) {}

    // Of the next input buffer: the size of the packets, with their headers, that surely fit. 0 if
    // the guest has none ready.
    [[nodiscard]] size_t room() const;

    // Fills that buffer and hands it over.
    void fill(const std::vector<Packet>& packets);

    // The bytes of the next output buffer, which is handed back, if the guest has primed one.
    std::optional<Packet> drain(bool& wants_interruption);

private:
    [[nodiscard]] std::vector<Element> elements_if(uint8_t state) const;
    [[nodiscard]] uint64_t buffer_address() const;
    void hand_over(uint8_t state);

    uint64_t list_ = 0;
    uint64_t states_ = 0;
    uint32_t next_ = 0;
};

struct Queues {
    static constexpr size_t most_output = 4;

    Queue input;
    std::array<Queue, most_output> output;
    size_t output_count = 0;

    // From the data of Establish Queues, unless that is malformed.
    static std::optional<Queues> described_by(Bytes record);
};

} // namespace alcides::qeth
