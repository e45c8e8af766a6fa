// A unit as a compressed file holds it: five bytes that name the algorithm and the unit, and then
// the data. For a track, those five stand in for the home address.
#pragma once

#include "disk/compressed/layout.hpp"

namespace alcides::disk::compressed {

inline constexpr size_t image_header_size = 5;

// `contents` is a track up to its end marker, or a whole group of blocks.
Buffer pack(const Shape& shape, uint32_t unit, ConstBytes contents, Method method);

// The unit that the header names. Nothing if it is no header for this volume.
std::optional<uint32_t> unit_in_header(const Shape& shape, ConstBytes image);

inline Algorithm algorithm_of(ConstBytes image) { return Algorithm{image[0]}; }

struct Unpacked {
    Buffer contents;
    size_t image_length = 0; // the image may have been followed by other bytes
    std::string_view damage; // empty if all is well
};

Unpacked unpack(const Shape& shape, uint32_t unit, ConstBytes image);

// The contents that an entry without an image stands for.
Buffer null_contents(const Layout& layout, uint32_t unit, Entry entry);

// The entry that can stand for these contents, if there is one.
std::optional<Entry> null_entry_for(const Layout& layout, uint32_t unit, ConstBytes contents);

} // namespace alcides::disk::compressed
