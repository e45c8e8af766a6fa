// The work that a host leaves to its network card, and that a frame caught on its way there or
// from there therefore lacks.
#pragma once

#include "lan/packets.hpp"

namespace alcides::lan {

// Passes the frame on with its TCP or UDP checksum finished, and TCP cut into packets that fit the
// MTU. Only IPv4 is treated.
void finish_offloaded(Bytes frame, size_t mtu, const std::function<void(Bytes)>& pass_on);

} // namespace alcides::lan
