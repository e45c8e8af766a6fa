#include "disk/identity.hpp"

#include "disk/models.hpp"

#include <alcides/bits.hpp>

namespace alcides::disk {
namespace {

struct Types {
    Big<uint16_t> control_unit_type;
    uint8_t control_unit_model;
    Big<uint16_t> device_type;
    uint8_t device_model;
};

struct CkdCharacteristics {
    Types types;
    Big<uint32_t> facilities;
    uint8_t device_class;
    uint8_t device_code;
    Big<uint16_t> primary_cylinders;
    Big<uint16_t> heads;
    uint8_t sectors;
    uint8_t track_length_high;
    Big<uint16_t> track_length;
    Big<uint16_t> home_address_length;
    uint8_t formula;
    uint8_t factors[5];
    Big<uint16_t> first_alternate_cylinder;
    Big<uint16_t> alternate_tracks;
    uint8_t diagnostic_and_support_tracks[8];
    uint8_t miscellaneous_record_id;
    uint8_t outboard_record_id;
    uint8_t control_unit_code;
    uint8_t track_set_length;
    Big<uint16_t> largest_record_zero;
    uint8_t reserved;
    uint8_t track_set_size;
    uint8_t sixth_factor;
    Big<uint16_t> sector_factors;
    std::array<uint8_t, 6> limits;
    uint8_t real_device_code;
    uint8_t rest[6];
};
static_assert(sizeof(CkdCharacteristics) == 64);

struct FbaCharacteristics {
    uint8_t modes;
    uint8_t features;
    uint8_t device_class;
    uint8_t device_code;
    Big<uint16_t> block_size;
    Big<uint32_t> blocks_per_cycle;
    Big<uint32_t> blocks_per_position;
    Big<uint32_t> blocks;
    uint8_t rest[14];
};
static_assert(sizeof(FbaCharacteristics) == 32);

template <class Block> void append(Buffer& bytes, const Block& block) {
    const size_t at = bytes.size();
    bytes.resize(at + sizeof block);
    std::memcpy(&bytes[at], &block, sizeof block);
}

Types types_of(const Shape& shape) {
    Types types{};
    types.device_type = shape.device_type;
    if (shape.fixed_block) {
        types.control_unit_type = fba_model_of(shape).control_unit;
        types.control_unit_model = 1;
        types.device_model = fba_model_of(shape).model;
    } else {
        types.control_unit_type = control_unit_of(shape).type;
        types.control_unit_model = control_unit_of(shape).model;
        types.device_model = ckd_model_of(shape).model;
    }
    return types;
}

void describe_formula(const CapacityFormula& formula, CkdCharacteristics& block) {
    block.formula = formula.kind;
    if (formula.kind == CapacityFormula::cells_of_32) {
        block.factors[0] = static_cast<uint8_t>(formula.factors[0]);
        store_big(&block.factors[1], formula.factors[1]);
        store_big(&block.factors[3], formula.factors[2]);
    } else {
        std::copy_n(formula.factors.begin(), sizeof block.factors, block.factors);
        block.sixth_factor = static_cast<uint8_t>(formula.factors[5]);
    }
}

CkdCharacteristics ckd_characteristics(const Shape& shape) {
    constexpr uint32_t compatibility_sense = 1;
    constexpr uint8_t count_key_data = 0x20;
    constexpr uint8_t disk_array = 0xFF; // keeps ICKDSF away from the alternate tracks

    const CkdModel& model = ckd_model_of(shape);
    const CkdFamily& family = *model.family;
    const ControlUnit& unit = control_unit_of(shape);
    const bool has_alternates = shape.cylinders > model.cylinders &&
                                shape.cylinders - model.cylinders <= model.alternate_cylinders;

    CkdCharacteristics block{};
    block.types = types_of(shape);
    block.facilities =
        unit.facilities | (unit.is_3990() && family.type == 0x3380 ? compatibility_sense : 0);
    block.device_class = count_key_data;
    block.device_code = block.miscellaneous_record_id = block.outboard_record_id = model.code;
    block.primary_cylinders =
        has_alternates ? model.cylinders : static_cast<uint16_t>(std::min(shape.cylinders, 65535U));
    block.heads = static_cast<uint16_t>(shape.heads);
    block.sectors = family.sectors;
    block.track_length = family.track_length;
    block.home_address_length = family.home_address_length;
    describe_formula(family.formula, block);
    if (has_alternates) {
        block.first_alternate_cylinder = model.cylinders;
        block.alternate_tracks =
            static_cast<uint16_t>((shape.cylinders - model.cylinders) * shape.heads);
    }
    block.control_unit_code = unit.code;
    block.track_set_length = 2;
    block.largest_record_zero = family.largest_record_zero;
    block.track_set_size = 1;
    block.sector_factors = family.sector_factors;
    block.limits = unit.limits;
    block.real_device_code = disk_array;
    return block;
}

FbaCharacteristics fba_characteristics(const Shape& shape) {
    constexpr uint8_t burst_mode_and_data_chaining = 0x30;
    constexpr uint8_t movable_access = 0x08;
    constexpr uint8_t fixed_block = 0x21;

    const FbaModel& model = fba_model_of(shape);
    FbaCharacteristics block{};
    block.modes = burst_mode_and_data_chaining;
    block.features = movable_access;
    block.device_class = fixed_block;
    block.device_code = model.code;
    block.block_size = block_size;
    block.blocks_per_cycle = model.blocks_per_cycle;
    block.blocks_per_position = model.blocks_per_position;
    block.blocks = shape.blocks;
    return block;
}

// Command-information words tell a program which commands describe the configuration.
void append_command_information(Buffer& bytes, const ControlUnit& unit) {
    constexpr uint32_t read_configuration_data = 0x40'FA'0100;
    constexpr uint32_t set_interface_identifier = 0x41'27'0004;
    constexpr uint32_t read_node_identifier = 0x42'3E'0000;

    bytes.push_back(0);
    append(bytes, big_endian(read_configuration_data));
    if (unit.node_identifier_size != 0) {
        append(bytes, big_endian(set_interface_identifier));
        append(bytes, big_endian(read_node_identifier | unit.node_identifier_size));
    }
}

} // namespace

Buffer sense_identification(const Shape& shape) {
    Buffer bytes{0xFF};
    append(bytes, types_of(shape));
    if (!shape.fixed_block && control_unit_of(shape).is_3990()) {
        append_command_information(bytes, control_unit_of(shape));
    }
    return bytes;
}

Buffer device_characteristics(const Shape& shape) {
    Buffer bytes;
    if (shape.fixed_block) {
        append(bytes, fba_characteristics(shape));
    } else {
        append(bytes, ckd_characteristics(shape));
    }
    return bytes;
}

} // namespace alcides::disk
