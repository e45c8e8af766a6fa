#include "buffer_address.hpp"

#include "terminal/data_stream.hpp"

namespace alcides::terminal {
namespace {

// The size of the order or character that `stream` begins with. It may be more than is there.
size_t size_of_first(ByteView stream) {
    const auto byte = [&](size_t at) { return at < stream.size() ? stream[at] : uint8_t{0}; };
    switch (stream.front()) {
    case order::graphic_escape:
    case order::start_field: return 2;
    case order::set_buffer_address:
    case order::erase_unprotected_to_address:
    case order::set_attribute: return 3;
    case order::repeat_to_address: return byte(3) == order::graphic_escape ? 5 : 4;
    case order::start_field_extended:
    case order::modify_field: return 2 + 2 * size_t{byte(1)};
    default: return 1;
    }
}

BufferAddress address_after_one(ByteView item, BufferAddress address) {
    switch (item.front()) {
    case order::set_buffer_address:
    case order::erase_unprotected_to_address:
    case order::repeat_to_address: return decode_address(item[1], item[2]);
    case order::set_attribute:
    case order::insert_cursor: return address;
    case order::program_tab: return std::nullopt;
    default: return address ? BufferAddress{*address + 1} : std::nullopt;
    }
}

// Offers each whole order or character to `go_on` until it says no, and returns how far it got.
template <class Visitor> size_t walk(ByteView stream, Visitor go_on) {
    size_t at = 0;
    while (at < stream.size()) {
        const size_t size = size_of_first(stream.subspan(at));
        if (size > stream.size() - at || !go_on(stream.subspan(at, size))) {
            break;
        }
        at += size;
    }
    return at;
}

} // namespace

BufferAddress address_after(ByteView orders, BufferAddress start) {
    walk(orders, [&](ByteView item) {
        start = address_after_one(item, start);
        return true;
    });
    return start;
}

size_t buffer_bytes_before(ByteView data, unsigned address) {
    unsigned reached = 0;
    return walk(data, [&](ByteView item) {
        const bool before = reached < address;
        reached = address_after_one(item, reached).value_or(reached);
        return before;
    });
}

// A field's data follows the address of its first character, one past its attribute.
size_t field_bytes_before(ByteView data, unsigned address) {
    if (data.empty() || data.front() != order::set_buffer_address) {
        return 0; // an unformatted screen
    }
    return walk(data, [&](ByteView item) {
        return item.front() != order::set_buffer_address ||
               decode_address(item[1], item[2]) <= address;
    });
}

} // namespace alcides::terminal
