#include "sense.hpp"

namespace alcides::disk::ckd {
namespace {

constexpr size_t short_sense_size = 6;
constexpr size_t long_sense_size = 32;
constexpr uint8_t operation_incomplete = 0x01;

// The 2841 and the 2314 report the state of the drive's lines, and no address.
void describe_lines(Buffer& sense, const Fault& fault, const CkdModel& model) {
    constexpr uint8_t ready_and_on_line = 0xC8;
    constexpr uint8_t on_line = 0x40;
    constexpr uint8_t end_of_cylinder = 0x04;

    sense[3] = model.family->type == 0x2311 ? ready_and_on_line : on_line;
    if (fault.condition == Condition::end_of_cylinder) {
        sense[3] |= end_of_cylinder;
    }
    sense[5] = fault.restart_command;
}

uint8_t drive_identification(uint16_t type, uint16_t device_number) {
    const unsigned drive = device_number % 8U;
    switch (type) {
    case 0x3330: return static_cast<uint8_t>((7 - drive) << 3 | drive); // a three-of-six code
    case 0x3340:
    case 0x3350: return static_cast<uint8_t>(0x80U >> drive);
    case 0x3375: return static_cast<uint8_t>(drive);
    case 0x3380: return static_cast<uint8_t>(device_number % 16U);
    default: return 0;
    }
}

// Where the high bits of the cylinder number go in the byte that has the head.
unsigned cylinder_shift(const CkdModel& model) {
    switch (model.family->type) {
    case 0x3330: return model.model == 0x01 ? 6 : 5;
    case 0x3340:
    case 0x3350: return 5;
    case 0x3375: return 6;
    default: return 4;
    }
}

void describe_position(Buffer& sense, const CkdModel& model, TrackAddress arm) {
    const unsigned high = unsigned{arm.cylinder} >> 8U << cylinder_shift(model);
    const bool fits = high <= UINT8_MAX && model.cylinders < 1U << 12U;
    sense[5] = fits ? static_cast<uint8_t>(arm.cylinder) : UINT8_MAX;
    sense[6] = fits ? static_cast<uint8_t>(high | arm.head) : UINT8_MAX;
}

} // namespace

Buffer sense_bytes(const Fault& fault, const CkdModel& model, const ControlUnit& unit,
                   uint16_t device_number, TrackAddress arm) {
    constexpr uint8_t position_sensing_installed = 0x80;
    constexpr uint8_t compatibility_format = 0x80;

    Buffer sense(unit.sense_size);
    store_big(sense.data(), static_cast<uint16_t>(fault.condition));
    if (fault.restart_command != 0) {
        sense[1] |= operation_incomplete;
    }
    if (sense.size() == short_sense_size) {
        describe_lines(sense, fault, model);
        return sense;
    }
    if (model.family->type == 0x3340) {
        sense[2] = position_sensing_installed | model.model;
    }
    sense[3] = fault.restart_command;
    sense[4] = drive_identification(model.family->type, device_number);
    describe_position(sense, model, arm);
    sense[7] = static_cast<uint8_t>(fault.message);
    if (sense.size() == long_sense_size) {
        sense[27] = compatibility_format;
        store_big(&sense[29], arm.cylinder);
        sense[31] = static_cast<uint8_t>(arm.head);
    }
    return sense;
}

} // namespace alcides::disk::ckd
