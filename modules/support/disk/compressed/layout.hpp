// The headers and tables of a compressed file, in either byte order and either width.
//
// After the two headers comes the primary table, with the offsets of secondary tables. Each of
// those has the places of 256 units' images.
#pragma once

#include "disk/compression.hpp"
#include "disk/header.hpp"

#include <array>

namespace alcides::disk::compressed {

inline constexpr uint64_t primary_table_offset = 1024;
inline constexpr uint32_t entries_per_table = 256;

// As an offset in a shadow file: look in the file beneath.
inline constexpr uint64_t absent = UINT64_MAX;

// What a track without an image holds after record zero.
enum class NullFormat : uint8_t { end_of_file, nothing, linux_blocks };

struct Entry {
    uint64_t offset = absent;
    uint16_t length = 0; // without an image, the null format
    uint16_t size = 0;   // of the space that holds the image

    static Entry null(NullFormat format) {
        return {0, static_cast<uint16_t>(format), static_cast<uint16_t>(format)};
    }
    [[nodiscard]] bool has_image() const { return offset != 0 && offset != absent; }
    bool operator==(const Entry&) const = default;
};

using Table = std::array<Entry, entries_per_table>;

struct Space {
    uint64_t offset = 0;
    uint64_t size = 0;

    [[nodiscard]] uint64_t end() const { return offset + size; }
    auto operator<=>(const Space&) const = default;
};

// Where a file that is being written keeps the primary table that last reached the disk whole.
struct Checkpoint {
    uint64_t offset = 0;
    uint32_t epoch = 0;
    uint32_t checksum = 0;
};

struct Usage {
    uint64_t size = 0;
    uint64_t used = 0;
    uint64_t first_free = 0;
    uint64_t free = 0; // with the slack
    uint64_t largest_free = 0;
    uint64_t free_spaces = 0;
    uint64_t slack = 0; // in images' spaces, past their lengths
};

// Both headers.
struct Layout {
    DeviceHeader device;
    bool big_endian = false;
    bool opened = false; // for writing, and not closed since
    uint32_t tables = 0;
    Usage usage;
    NullFormat null_format = NullFormat::nothing;
    Method method;
    std::optional<Checkpoint> checkpoint;

    // Fails unless they make sense.
    static Layout read(const File& file);
    static Layout for_new(const DeviceHeader& device, Method method, NullFormat null_format);

    // The second header only.
    void write(const File& file) const;

    [[nodiscard]] const Shape& shape() const { return device.shape; }
    [[nodiscard]] bool is_shadow() const { return device.format == Format::shadow; }
    [[nodiscard]] uint32_t offset_size() const { return device.wide ? 8 : 4; }
    [[nodiscard]] uint32_t entry_size() const { return 2 * offset_size(); }
    [[nodiscard]] uint32_t table_size() const { return entries_per_table * entry_size(); }
    [[nodiscard]] uint64_t primary_size() const { return uint64_t{tables} * offset_size(); }
    [[nodiscard]] uint64_t first_space() const { return primary_table_offset + primary_size(); }

    // Fails if a file of this width cannot be that long.
    void check_reach(uint64_t size, const std::string& path) const;

    // The entries of a table that has the offset 0 or `absent`.
    [[nodiscard]] Entry implied_entry(uint64_t table_offset) const {
        return table_offset == absent ? Entry{} : Entry::null(null_format);
    }

    [[nodiscard]] Buffer encode(std::span<const uint64_t> offsets) const;
    [[nodiscard]] Buffer encode(std::span<const Entry> entries) const;
    [[nodiscard]] std::vector<uint64_t> decode_offsets(ConstBytes bytes) const;
    [[nodiscard]] Table decode_table(ConstBytes bytes) const;
};

} // namespace alcides::disk::compressed
