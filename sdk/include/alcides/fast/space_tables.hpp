// The tables that name and guard address spaces: access lists, ASN-second-table entries and
// authority tables.
#pragma once

#include <alcides/fast/cpu.hpp>

namespace alcides::spaces {

// Control registers 2 and 5, and pointers to an ASN-second-table entry, hold origins of this form.
constexpr uint32_t block_origin(uint64_t pointer) {
    return static_cast<uint32_t>(pointer & bit_mask(33, 57));
}

// In both the dispatchable-unit control table and an ASN-second-table entry.
inline constexpr uint32_t access_list_designation_offset = 16;

struct Alet {
    uint32_t raw;
    [[nodiscard]] bool well_formed() const { return bits(raw, 0, 6) == 0; }
    [[nodiscard]] bool in_primary_list() const { return bit(raw, 7); }
    [[nodiscard]] uint32_t sequence() const { return bits(raw, 8, 15); }
    [[nodiscard]] uint32_t entry_number() const { return bits(raw, 16, 31); }

    [[nodiscard]] uint32_t list_designation_address(const Cpu& cpu) const {
        return block_origin(cpu.cr[in_primary_list() ? 5 : 2]) + access_list_designation_offset;
    }
};

struct AccessListEntry {
    Big<uint32_t> controls;
    Big<uint32_t> reserved;
    Big<uint32_t> aste_pointer;
    Big<uint32_t> aste_sequence;

    [[nodiscard]] bool invalid() const { return bit<uint32_t>(controls, 0); }
    [[nodiscard]] bool fetch_only() const { return bit<uint32_t>(controls, 6); }
    [[nodiscard]] bool is_private() const { return bit<uint32_t>(controls, 7); }
    [[nodiscard]] uint32_t sequence() const { return bits<uint32_t>(controls, 8, 15); }
    [[nodiscard]] uint32_t authorization_index() const { return bits<uint32_t>(controls, 16, 31); }
};

struct AccessListDesignation {
    uint32_t raw;
    [[nodiscard]] bool holds(Alet alet) const {
        return alet.entry_number() / 8 <= bits(raw, 25, 31);
    }
    [[nodiscard]] uint64_t entry_address(Alet alet) const {
        return ((raw & bit_mask<uint32_t>(1, 24)) + sizeof(AccessListEntry) * alet.entry_number()) &
               addressing_31;
    }
};

enum class Authority : uint8_t { primary = 0x80, secondary = 0x40 };

// An ASN-second-table entry. Without the address-space-function control it has four words.
struct Aste {
    Big<uint32_t> word[16];

    [[nodiscard]] bool invalid() const { return bit<uint32_t>(word[0], 0); }
    [[nodiscard]] bool base_space() const { return bit<uint32_t>(word[0], 31); }
    [[nodiscard]] uint32_t authorization_index() const { return bits<uint32_t>(word[1], 0, 15); }
    [[nodiscard]] bool controlled_asn() const { return bit<uint32_t>(word[1], 30); }
    [[nodiscard]] bool reusable_asn() const { return bit<uint32_t>(word[1], 31); }
    [[nodiscard]] uint32_t sequence() const { return word[5]; }
    [[nodiscard]] uint32_t instance() const { return word[11]; }

    [[nodiscard]] uint64_t designation(const Cpu& cpu) const {
        return cpu.is(Architecture::zarch) ? load_big<uint64_t>(&word[2]) : uint32_t{word[2]};
    }
    [[nodiscard]] uint32_t linkage_table(const Cpu& cpu) const {
        return word[cpu.is(Architecture::zarch) ? 6 : 3];
    }

    // The authority table has two bits for each authorization index.
    [[nodiscard]] bool has_authority_entry(uint32_t index) const {
        return index / 16 <= bits<uint32_t>(word[1], 16, 27);
    }
    [[nodiscard]] uint64_t authority_address(uint32_t index) const {
        return ((word[0] & bit_mask<uint32_t>(1, 29)) + index / 4) & addressing_31;
    }
    static bool grants(uint8_t authority_byte, uint32_t index, Authority which) {
        return (authority_byte & static_cast<uint8_t>(which) >> (index % 4 * 2)) != 0;
    }
};

} // namespace alcides::spaces
