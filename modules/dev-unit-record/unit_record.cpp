#include "unit_record.hpp"

#include <alcides/bits.hpp>
#include <alcides/machine.hpp>

#include <algorithm>
#include <utility>

namespace alcides::unit_record {
namespace {

constexpr size_t most_sense_bytes = 24;

struct Identity {
    uint8_t reserved = 0xFF;
    Big<uint16_t> control_unit{};
    uint8_t control_unit_model = 1;
    Big<uint16_t> device{};
    uint8_t device_model = 1;
};

void send_identity(Ccw& ccw, uint16_t type) {
    Identity identity;
    identity.control_unit = 0x2821;
    identity.device = type;
    ccw.send(std::bit_cast<std::array<uint8_t, sizeof identity>>(identity));
}

} // namespace

UnitRecordDevice::UnitRecordDevice(AlcDevice* handle, const Arguments& arguments)
    : Device(handle), type_(static_cast<uint16_t>(hexadecimal("the type", arguments.name()))) {}

Outcome UnitRecordDevice::execute(Ccw& ccw) {
    if (ccw.command() == command::sense) {
        std::array<uint8_t, most_sense_bytes> bytes{};
        store_big<uint16_t>(bytes.data(), std::exchange(sense_, 0) | condition());
        ccw.send(std::span{bytes}.first(sense_size()));
        return status::done;
    }
    if (ccw.command() != command::no_operation) {
        sense_ = 0;
    }
    if (ccw.command() == command::sense_id) {
        send_identity(ccw, type_);
        return status::done;
    }
    return perform(ccw);
}

void UnitRecordDevice::reinitialize(const Arguments& arguments) {
    configure(arguments);
    sense_ = 0;
    if (condition() == 0) {
        signal(status::device_end);
    }
}

std::string to_line(std::span<const uint8_t> ebcdic) {
    std::string line = to_host(ebcdic);
    std::replace(line.begin(), line.end(), '\0', ' ');
    line.erase(line.find_last_not_of(' ') + 1);
    return line;
}

} // namespace alcides::unit_record
