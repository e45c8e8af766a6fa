// Why a command ends with unit check, and how each control unit reports that.
#pragma once

#include "disk/models.hpp"
#include "disk/track.hpp"

namespace alcides::disk::ckd {

// Sense bytes 0 and 1.
enum class Condition : uint16_t {
    none = 0,
    command_reject = 0x8000,
    incomplete_domain = 0x8100,
    intervention_required = 0x4000,
    equipment_check = 0x1000,
    write_inhibited = 0x1002,
    invalid_track_format = 0x0040,
    end_of_cylinder = 0x0020,
    no_record_found = 0x0008,
    file_protected = 0x0004,
};

// Sense byte 7: a format and a message.
enum class Message : uint8_t {
    none = 0,
    invalid_command = 0x01,
    invalid_sequence = 0x02,
    count_too_small = 0x03,
    invalid_parameter = 0x04,
    device_failure = 0x10,
};

// Thrown to end the command.
struct Fault {
    Condition condition = Condition::none;
    Message message = Message::none;

    // For an overflow record that was broken off: the command that would go on with it.
    uint8_t restart_command = 0;
};

inline void reject_if(bool condition, Message message) {
    if (condition) {
        throw Fault{Condition::command_reject, message};
    }
}

Buffer sense_bytes(const Fault& fault, const CkdModel& model, const ControlUnit& unit,
                   uint16_t device_number, TrackAddress arm);

} // namespace alcides::disk::ckd
