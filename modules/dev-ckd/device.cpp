// Disks of count-key-data architecture, as the channel sees them.
#include "commands.hpp"

#include <alcides/module.hpp>

#include <utility>

namespace alcides::disk::ckd {
namespace {

class Ckd final : public Device {
public:
    Ckd(AlcDevice* handle, const Arguments& arguments)
        : Device(handle), volume_(handle, false, arguments), drive_(volume_) {
        take_up_volume();
    }

    Outcome execute(Ccw& ccw) override {
        if (!ccw.chained()) {
            chain_ = {};
            drive_.return_to_index();
        }
        const Chain chain = chain_;
        const Position position = drive_.position;
        try {
            return attempt(ccw);
        } catch (const Retry& retry) {
            chain_ = chain;
            drive_.position = position;
            return retry.outcome;
        } catch (const Fault& fault) {
            subsystem_.fault = fault;
        } catch (const NotReady&) {
            subsystem_.fault = {Condition::intervention_required};
        } catch (const Error& error) {
            report(error);
        }
        flush();
        return status::done | status::unit_check;
    }

    void reinitialize(const Arguments& arguments) override {
        volume_.reopen(arguments);
        drive_.seek({0, 0});
        take_up_volume();
    }

    // Changes are left only when the channel broke the chain. If they cannot be written, the
    // next program is the first that can be told.
    void end_program() override {
        write_failed_ = !flush() || write_failed_;
        volume_.end();
    }

    void reset() override {
        end_program();
        subsystem_.fault = {};
        subsystem_.reserved = false;
        subsystem_.path_state = 0;
        subsystem_.path_group = {};
        volume_.reserve(DISK_RELEASE);
    }

    [[nodiscard]] std::string describe() const override { return volume_.description(); }

    void transfer_state(Archive& archive) override {
        drive_.flush();
        archive(chain_, drive_.position, write_failed_, subsystem_.fault, subsystem_.arm_placed,
                subsystem_.reserved, subsystem_.path_state, subsystem_.path_group,
                subsystem_.prepared_data);
        if (archive.restoring()) {
            drive_.forget();
            volume_.reserve(subsystem_.reserved ? DISK_RESERVE : DISK_RELEASE);
        }
    }

private:
    void take_up_volume() {
        subsystem_.model = &ckd_model_of(volume_.shape());
        subsystem_.unit = &control_unit_of(volume_.shape());
        drive_.forget();
    }

    void begin(const Ccw& ccw) {
        if (ccw.command() == unconditional_reserve_code && !ccw.chained()) {
            volume_.reserve(DISK_RESERVE_UNCONDITIONALLY);
        }
        if (volume_.begin(ccw.may_block())) {
            take_up_volume();
        }
        if (std::exchange(write_failed_, false)) {
            throw Fault{Condition::equipment_check, Message::device_failure};
        }
        subsystem_.fault = {};
    }

    Outcome attempt(Ccw& ccw) {
        if (ccw.command() != sense_code) {
            begin(ccw);
        }
        drive_.may_block = ccw.may_block();
        Operation operation{ccw,
                            volume_,
                            drive_,
                            chain_,
                            subsystem_,
                            number(),
                            std::exchange(chain_.anchor, Anchor::none),
                            false};
        const Outcome outcome = perform(operation);

        // What a program wrote is in the image before the program can see device end.
        if (!ccw.chains_command() || ccw.chains_data() || (outcome & status::unit_exception) != 0) {
            drive_.flush();
        }
        return outcome;
    }

    bool flush() {
        try {
            drive_.flush();
            return true;
        } catch (const Error& error) {
            report(error);
            return false;
        }
    }

    void report(const Error& error) {
        const Shape& shape = volume_.shape();
        log("HHC54010E", "{} equipment check on {}: {}", name(),
            unit_name(shape, drive_.last_track()), error.what());
        subsystem_.fault = {Condition::equipment_check, Message::device_failure};
    }

    Volume volume_;
    Drive drive_;
    Subsystem subsystem_;
    Chain chain_;
    bool write_failed_ = false;
};

void resolve() {
    find_volumes();
    legacy_sense_id = find_symbol<bool>("legacysenseid");
}

void add_types() {
    for (const char* type :
         {"2305", "2311", "2314", "3330", "3340", "3350", "3375", "3380", "3390", "9345"}) {
        add_device_type<Ckd>(type, "DASD");
    }
}

} // namespace
} // namespace alcides::disk::ckd

ALCIDES_MODULE(.name = "hdt3390", .summary = "Count-key-data disks",
               .dependency = alcides::disk::require_volumes,
               .resolver = alcides::disk::ckd::resolve, .device = alcides::disk::ckd::add_types);
