// The disks and control units that IBM built, in figures.
#pragma once

#include "disk/shape.hpp"

#include <array>

namespace alcides::disk {

struct ControlUnit {
    std::string_view name;
    uint16_t type;
    uint8_t model;
    uint8_t code;
    uint32_t facilities;
    uint8_t sense_size;
    uint8_t node_identifier_size;  // zero if it has no Read Node Identifier
    std::array<uint8_t, 6> limits; // bytes 51 to 56 of the device characteristics

    // The 3990 and its successors are stricter about the order of commands, and have more.
    [[nodiscard]] bool is_3990() const { return type == 0x3990 || is_storage_server(); }
    [[nodiscard]] bool is_storage_server() const { return type == 0x2105 || type == 0x2107; }
    [[nodiscard]] bool has_cache() const { return node_identifier_size != 0; }
};

// How a record's lengths translate into room on the track.
struct CapacityFormula {
    enum Kind : uint8_t {
        cells_of_32 = 1, // these two are numbered as in the device characteristics
        cells_of_34 = 2,
        fixed_gaps, // a record, and a key, each cost a constant
        tolerance,  // and all but the last record are stretched by a ratio
    };

    Kind kind;
    std::array<uint16_t, 6> factors;
};

// What the models of one CKD device type share.
struct CkdFamily {
    uint16_t type;
    uint8_t heads;
    uint8_t sectors; // zero without rotational position sensing
    uint16_t largest_record;
    uint16_t largest_record_zero;
    uint16_t track_length;
    uint16_t home_address_length; // with a standard record zero
    uint16_t sector_factors;
    CapacityFormula formula;
    std::string_view control_unit;

    // Of a track's image in a file.
    [[nodiscard]] uint32_t track_size() const;

    // The part of `track_length` that a record takes: as the last on its track, or before another.
    [[nodiscard]] uint32_t room_for(uint32_t key_length, uint32_t data_length, bool last) const;
    [[nodiscard]] uint32_t records_per_track(uint32_t key_length, uint32_t data_length) const;
};

struct CkdModel {
    std::string_view names; // between blanks
    const CkdFamily* family;
    uint8_t model;
    uint8_t code;
    uint16_t cylinders;
    uint8_t alternate_cylinders;
};

struct FbaModel {
    std::string_view names;
    uint16_t type;
    uint8_t model;
    uint8_t code;
    uint16_t blocks_per_cycle;
    uint16_t blocks_per_position;
    uint32_t blocks;
    uint16_t control_unit;
};

// By a name such as "3390-3". Null if there is none.
const CkdModel* find_ckd_model(std::string_view name);
const FbaModel* find_fba_model(std::string_view name);

// The type of which this is the low byte, as an image's header has it. Zero if there is none.
uint16_t ckd_type_ending_in(uint8_t low_byte);

// The smallest model that holds the volume, or else the largest.
const CkdModel& ckd_model_of(const Shape& shape);
const FbaModel& fba_model_of(const Shape& shape);

// Empty if there is no such control unit.
std::string_view control_unit_name(uint16_t type, uint8_t model);

const ControlUnit& control_unit_named(std::string_view name);
const ControlUnit& control_unit_of(const Shape& shape);

Shape shape_of(const CkdModel& model, uint32_t cylinders);
Shape shape_of(const FbaModel& model, uint32_t blocks);

} // namespace alcides::disk
