// The control commands of count-key-data.
#include "commands.hpp"

namespace alcides::disk::ckd {
namespace {

constexpr Outcome done_at_once = status::done | status::immediate;

void require_seek_permission(const Operation& operation, SeekControl strictest) {
    if (operation.chain.mask.seeks() > strictest) {
        throw Fault{Condition::file_protected};
    }
}

Outcome seek_under(Operation& operation, SeekControl strictest) {
    require_seek_permission(operation, strictest);
    const auto bytes = operation.parameters<6>();
    TrackAddress address = TrackAddress::at(&bytes[2]);
    if (strictest == SeekControl::head_only) {
        address.cylinder = operation.drive.position.arm.cylinder;
    }
    const auto bin = load_big<uint16_t>(bytes.data());
    reject_if(bin != 0 || !address.exists_on(operation.shape()), Message::invalid_parameter);
    operation.seek(address);
    return status::done;
}

} // namespace

Outcome no_operation(Operation& /*operation*/) { return done_at_once; }

Outcome seek(Operation& operation) { return seek_under(operation, SeekControl::all); }

Outcome seek_cylinder(Operation& operation) {
    return seek_under(operation, SeekControl::cylinder_and_head);
}

Outcome seek_head(Operation& operation) {
    reject_if(operation.unit().is_3990() && !operation.chain.positioned, Message::invalid_sequence);
    return seek_under(operation, SeekControl::head_only);
}

Outcome recalibrate(Operation& operation) {
    reject_if(operation.family().type == 0x3390, Message::invalid_command);
    require_seek_permission(operation, SeekControl::all);
    operation.seek({0, 0});
    return status::done;
}

// It does nothing, but unlike No Operation it is not immediate.
Outcome restore(Operation& /*operation*/) { return status::done; }

// The 2305's: to the start of the track's records.
Outcome orient(Operation& operation) {
    reject_if(operation.family().type != 0x2305, Message::invalid_command);
    operation.drive.return_to_index();
    return done_at_once;
}

Outcome set_file_mask(Operation& operation) {
    Chain& chain = operation.chain;
    reject_if(chain.mask_set || chain.extent_defined, Message::invalid_sequence);
    const FileMask mask{operation.parameters<1>()[0]};
    reject_if(!mask.valid(), Message::invalid_parameter);
    chain.mask = mask;
    chain.mask_set = true;
    return status::done;
}

// Nothing rotates, so there is no sector to wait for.
Outcome set_sector(Operation& operation) {
    reject_if(operation.family().sectors == 0, Message::invalid_command);
    operation.parameters<1>();
    return status::done;
}

// The lengths are for a count area that cannot be read, and here every one can.
Outcome space_count(Operation& operation) {
    std::array<uint8_t, 3> lengths{};
    receive_padded(operation.ccw, lengths);
    operation.next_record(RecordZero::include);
    return status::done;
}

Outcome diagnostic_control(Operation& operation) {
    enum Subcommand : uint8_t {
        inhibit_write = 0x02,
        set_guaranteed_path = 0x04,
        enable_write = 0x08
    };

    const auto bytes = operation.parameters<4>();
    const uint8_t subcommand = bytes[0];
    reject_if((subcommand != inhibit_write && subcommand != set_guaranteed_path &&
               subcommand != enable_write) ||
                  load_big<uint16_t>(&bytes[2]) != 0,
              Message::invalid_parameter);
    if (subcommand != set_guaranteed_path) {
        operation.chain.writes_inhibited = subcommand == inhibit_write;
    }
    return status::done;
}

} // namespace alcides::disk::ckd
