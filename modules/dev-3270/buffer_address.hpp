// Following the buffer address through a data stream.
//
// On a local control unit, a chained command goes on at the address where the one before it
// stopped. A tn3270 client knows nothing of chaining, so the device has to keep count.
#pragma once

#include "terminal/seat.hpp"

namespace alcides::terminal {

// Unknown when it depends on the cursor or on the fields, which only the client knows.
using BufferAddress = std::optional<unsigned>;

BufferAddress address_after(ByteView orders, BufferAddress start);

// How many bytes of a Read Buffer's data, or of a Read Modified's, lie before an address.
size_t buffer_bytes_before(ByteView data, unsigned address);
size_t field_bytes_before(ByteView data, unsigned address);

} // namespace alcides::terminal
