// PC-number translation.
#pragma once

#include "destination.hpp"

namespace alcides::linkage {

// Twenty bits, or with ASN-and-LX reuse 32 if bit 44 of the address says so.
struct PcNumber {
    uint32_t raw;
    bool is_long;

    PcNumber(const Cpu& cpu, uint64_t address);

    // Without the bit that tells its length.
    [[nodiscard]] uint32_t numeric_part() const {
        return is_long ? bits(raw, 0, 11) << 19 | bits(raw, 13, 31) : raw;
    }
};

// An entry-table entry, whichever of the three layouts it came from.
struct Entry {
    Destination destination;
    bool problem_state;
    uint16_t authorization_key_mask;
    uint16_t asn;
    uint16_t key_mask;
    uint64_t parameter;
    uint32_t controls;
    uint32_t aste_origin;

    [[nodiscard]] bool stacks() const { return bit(controls, 0); }
    [[nodiscard]] bool sets_key() const { return bit(controls, 3); }
    [[nodiscard]] bool replaces_key_mask() const { return bit(controls, 4); }
    [[nodiscard]] bool sets_extended_authority() const { return bit(controls, 5); }
    [[nodiscard]] bool in_access_register_mode() const { return bit(controls, 6); }
    [[nodiscard]] bool hides_caller() const { return bit(controls, 7); }
    [[nodiscard]] uint8_t key() const { return static_cast<uint8_t>(bits(controls, 8, 11)); }
    [[nodiscard]] uint32_t extended_authority() const { return bits(controls, 16, 31); }
};

// The primary space's. A special-operation exception unless it allows subsystem linkage.
uint32_t linkage_table_designation(Cpu& cpu);

Entry translate_pc_number(Cpu& cpu, uint32_t designation, PcNumber number);

} // namespace alcides::linkage
