// Puts tapes on a drive and takes them off, for the operator, the feeder or the guest.
#pragma once

#include "volume.hpp"

#include <alcides/device.hpp>
#include <alcides/events.hpp>

namespace alcides::tape {

// Used under its device's lock.
class Loader {
public:
    // `loaded` is called for each tape that arrives by itself.
    Loader(Device& device, std::function<void()> loaded);

    // Null while the drive is empty.
    [[nodiscard]] Medium* medium() const { return medium_.get(); }
    [[nodiscard]] const DriveOptions& options() const { return current_.options; }
    [[nodiscard]] bool has_feeder() const { return has_feeder_; }
    [[nodiscard]] std::string describe() const;

    // A failure leaves the drive as it was.
    void mount(const Mounting& mounting);

    // The same, but a tape that cannot be mounted is only logged, and leaves the drive empty.
    void mount_or_stay_empty(const Mounting& mounting);

    // Mounts the file that a guest names, or unmounts for "OFFLINE". Fails with the cause.
    void automount(const std::string& name);

    // Whether someone may have put a tape into a real drive unseen, and a look at that drive.
    [[nodiscard]] bool awaits_real_tape() const { return !medium_ && is_real_; }
    void look_for_real_tape();

    void unload();

    void transfer_state(Archive& archive);

private:
    [[nodiscard]] static std::unique_ptr<Medium> open(const Volume& volume);
    void install(const Volume& volume, std::unique_ptr<Medium> medium);
    void keep_rest(const Mounting& mounting);
    void feed();
    void watch_real_drive();
    void on_timer();

    Device& device_;
    std::function<void()> loaded_;
    Volume current_;
    bool is_real_ = false;
    bool has_feeder_ = false;
    std::vector<Volume> feeder_; // the tapes still to come
    std::unique_ptr<Medium> medium_;
    Timer timer_;
};

} // namespace alcides::tape
