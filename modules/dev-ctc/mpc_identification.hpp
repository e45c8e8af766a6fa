// The exchange of identification (XID) with which each path of an MPC link begins. It has three
// rounds. In each the guest writes a header and its XID, and reads a header, ours and a name.
#pragma once

#include "lan/mpc.hpp"

namespace alcides::lan::mpc {

// What each side says of itself.
struct Identification {
    Token token = 0;
    uint64_t start_time = 0;
    uint16_t longest_read = 0;
};

// The present, as a TOD clock would have it.
uint64_t time_of_day();

class Exchange {
public:
    // Whether the bytes are a header, and if so whether it begins the first round.
    static bool is_header(Bytes bytes);
    bool take_header(Bytes header);

    // The three replies to the guest's XID, of which `guest` gets the gist. None if the bytes are
    // no XID, or come out of turn.
    std::vector<Packet> answer(Bytes bytes, bool guest_reads, const Identification& own,
                               Identification& guest);

    // After the last reply has been read. True if this side must now ask for a round.
    bool end_round();

private:
    // The later two come in either order.
    enum Round : uint8_t { none = 0, opening = 1, ours = 2, theirs = 4 };

    Round round_ = none;
    uint8_t finished_ = 0;
};

} // namespace alcides::lan::mpc
