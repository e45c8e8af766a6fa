// The designations and table entries of dynamic address translation.
#pragma once

#include <alcides/fast/cpu.hpp>

namespace alcides::dat {

inline constexpr ControlBit enhanced_dat_enablement{0, 40};
inline constexpr ControlBit execution_protection_enablement{0, 43};

// Of ESA/390 and z/Architecture.
inline constexpr unsigned page_shift = 12;
inline constexpr uint64_t page_size = 4096;
constexpr uint64_t page_index(uint64_t address) { return bits(address, 44, 51); }

namespace s370 {

// The page and segment sizes in control register 0, and the page-table entries that go with them.
struct Format {
    uint64_t cr0;

    [[nodiscard]] bool small_pages() const { return bit(cr0, 41); }
    [[nodiscard]] bool valid() const {
        return bit(cr0, 40) != bit(cr0, 41) && !bit(cr0, 42) && !bit(cr0, 44);
    }
    [[nodiscard]] unsigned page_shift() const { return small_pages() ? 11 : 12; }
    [[nodiscard]] unsigned segment_shift() const { return bit(cr0, 43) ? 20 : 16; }
    [[nodiscard]] uint64_t page_index(uint64_t address) const {
        return address % (uint64_t{1} << segment_shift()) >> page_shift();
    }
    // Page-table lengths count sixteenths of a segment.
    [[nodiscard]] uint64_t sixteenth(uint64_t address) const {
        return (address >> (segment_shift() - 4)) % 16;
    }

    [[nodiscard]] uint16_t invalid_bit() const { return small_pages() ? 0x0004 : 0x0008; }
    [[nodiscard]] bool well_formed(uint16_t entry) const {
        return !small_pages() || !bit(entry, 14);
    }
    // With 4K pages, bits 13 and 14 extend the real address to 26 bits.
    [[nodiscard]] uint64_t frame(uint16_t entry) const {
        return small_pages()
                   ? uint64_t{bits(entry, 0, 12)} << 11
                   : uint64_t{bits(entry, 13, 14)} << 24 | uint64_t{bits(entry, 0, 11)} << 12;
    }
};

struct Designation {
    uint32_t raw;
    [[nodiscard]] uint32_t length() const { return bits(raw, 0, 7); }
    [[nodiscard]] uint32_t origin() const { return raw & bit_mask<uint32_t>(8, 25); }
};

struct SegmentEntry {
    uint32_t raw;
    [[nodiscard]] uint32_t length() const { return bits(raw, 0, 3); }
    [[nodiscard]] bool well_formed() const { return bits(raw, 4, 7) == 0; }
    [[nodiscard]] uint32_t origin() const { return raw & bit_mask<uint32_t>(8, 28); }
    [[nodiscard]] bool is_protected() const { return bit(raw, 29); }
    [[nodiscard]] bool invalid() const { return bit(raw, 31); }
};

} // namespace s370

namespace esa390 {

constexpr bool valid_format(uint64_t cr0) { return bits(cr0, 40, 44) == 0b10110; }

struct Designation {
    uint32_t raw;
    [[nodiscard]] uint32_t origin() const { return raw & bit_mask<uint32_t>(1, 19); }
    [[nodiscard]] bool is_private() const { return bit(raw, 23); }
    [[nodiscard]] uint32_t length() const { return bits(raw, 25, 31); }
};

struct SegmentEntry {
    uint32_t raw;
    [[nodiscard]] bool well_formed() const { return !bit(raw, 0); }
    [[nodiscard]] uint32_t origin() const { return raw & bit_mask<uint32_t>(1, 25); }
    [[nodiscard]] bool invalid() const { return bit(raw, 26); }
    [[nodiscard]] bool common() const { return bit(raw, 27); }
    [[nodiscard]] uint32_t length() const { return bits(raw, 28, 31); }
};

struct PageEntry {
    static constexpr uint32_t invalid_bit = 0x400;

    uint32_t raw;
    [[nodiscard]] bool well_formed() const {
        return !bit(raw, 0) && !bit(raw, 20) && !bit(raw, 23);
    }
    [[nodiscard]] uint32_t frame() const { return raw & bit_mask<uint32_t>(1, 19); }
    [[nodiscard]] bool invalid() const { return (raw & invalid_bit) != 0; }
    [[nodiscard]] bool is_protected() const { return bit(raw, 22); }
};

} // namespace esa390

namespace zarch {

// Levels are numbered as the table-type bits have them.
inline constexpr unsigned segment_level = 0;
inline constexpr unsigned region_third_level = 1;
inline constexpr unsigned region_first_level = 3;

inline constexpr uint64_t entries_in_table = 2048;

constexpr unsigned index_shift(unsigned level) { return 20 + 11 * level; }
constexpr uint64_t index(uint64_t address, unsigned level) {
    return (address >> index_shift(level)) % entries_in_table;
}

// While enhanced DAT is enabled.
inline bool has_large_frames(const Cpu& cpu, unsigned level) {
    return level == segment_level ||
           (level == region_third_level && cpu.has(Facility::enhanced_dat_2));
}

constexpr Exception translation_exception(unsigned level) {
    constexpr Exception codes[] = {
        Exception::segment_translation, Exception::region_third_translation,
        Exception::region_second_translation, Exception::region_first_translation};
    return codes[level];
}

// A region or segment table, of which only some quarters may exist.
struct Table {
    uint64_t origin;
    uint64_t first_quarter;
    uint64_t last_quarter;

    [[nodiscard]] bool holds(uint64_t index) const {
        const uint64_t quarter = index / (entries_in_table / 4);
        return quarter >= first_quarter && quarter <= last_quarter;
    }
};

// An address-space-control element.
struct Designation {
    uint64_t raw;
    [[nodiscard]] Table table() const { return {raw & bit_mask(0, 51), 0, bits(raw, 62, 63)}; }
    [[nodiscard]] bool is_private() const { return bit(raw, 55); }
    [[nodiscard]] bool real_space() const { return bit(raw, 58); }
    [[nodiscard]] unsigned level() const { return static_cast<unsigned>(bits(raw, 60, 61)); }
    [[nodiscard]] bool reaches(uint64_t address) const {
        return level() == region_first_level || address >> index_shift(level() + 1) == 0;
    }
};

// Of a region or segment table.
struct Entry {
    static constexpr uint64_t invalid_bit = 0x20;

    uint64_t raw;
    [[nodiscard]] Table next_table() const {
        return {raw & bit_mask(0, 51), bits(raw, 56, 57), bits(raw, 62, 63)};
    }
    [[nodiscard]] uint64_t page_table() const { return raw & bit_mask(0, 52); }
    [[nodiscard]] bool maps_frame() const { return bit(raw, 53); }
    [[nodiscard]] bool is_protected() const { return bit(raw, 54); }
    [[nodiscard]] bool execute_protected() const { return bit(raw, 55); }
    [[nodiscard]] bool invalid() const { return (raw & invalid_bit) != 0; }
    [[nodiscard]] bool common() const { return bit(raw, 59); }
    [[nodiscard]] unsigned level() const { return static_cast<unsigned>(bits(raw, 60, 61)); }

    // A private space has no common segments, nor common regions where regions can be frames.
    [[nodiscard]] bool well_formed(unsigned expected_level, Designation space,
                                   bool may_map_frame) const {
        const bool may_be_common = expected_level == segment_level || may_map_frame;
        return level() == expected_level && !(may_be_common && common() && space.is_private());
    }
};

struct PageEntry {
    static constexpr uint64_t invalid_bit = 0x400;

    uint64_t raw;
    [[nodiscard]] uint64_t frame() const { return raw & bit_mask(0, 51); }
    [[nodiscard]] bool well_formed() const { return !bit(raw, 52); }
    [[nodiscard]] bool invalid() const { return (raw & invalid_bit) != 0; }
    [[nodiscard]] bool is_protected() const { return bit(raw, 54); }
    [[nodiscard]] bool execute_protected() const { return bit(raw, 55); }
};

} // namespace zarch
} // namespace alcides::dat
