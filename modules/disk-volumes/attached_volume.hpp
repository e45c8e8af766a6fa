// The volume of one attached device, and which of the systems that share it has its turn.
#pragma once

#include "settings.hpp"

#include <alcides/events.hpp>

#include <atomic>
#include <mutex>
#include <set>

namespace alcides::disk {

// This machine, or a client of the shared-device server.
using System = uint32_t;
inline constexpr System no_system = 0;
inline constexpr System this_system = 0x10000;

class AttachedVolume {
public:
    AttachedVolume(AlcDevice* device, Settings settings);

    [[nodiscard]] Image& image() const { return *image_; }
    [[nodiscard]] Shape shape() const;
    [[nodiscard]] std::string description() const;

    // As alcides/abi/devices.h has it, and as messages name it.
    [[nodiscard]] uint32_t address() const;
    [[nodiscard]] std::string name() const;

    // See volume_table.h.
    AlcResult begin(System system, bool may_block);
    void end(System system);
    void reserve(System system, uint32_t how);
    bool read(uint32_t unit, uint32_t offset, Bytes bytes, bool may_block);
    [[nodiscard]] bool writes_block() const;
    void write(uint32_t unit, uint32_t offset, ConstBytes bytes);

    // A client has gone, and holds the volume no longer.
    void dismiss(System system);

    // The contents have changed behind the back of every system.
    void invalidate();

    // Reports a failure of work in the background, and makes the next write fail with it.
    void note_failure(const char* cause);

    // The device is going, though others may still hold this object.
    void close();
    [[nodiscard]] bool is_closed() const;

private:
    void check_range(uint32_t unit, uint32_t offset, size_t size) const;
    void wake_device();

    const Settings settings_;
    const std::unique_ptr<Image> image_;

    std::mutex write_mutex_; // keeps a client's write from coming after `close`
    mutable std::mutex mutex_;
    AlcDevice* device_;
    bool device_waits_ = false;
    System active_ = no_system;
    System reserver_ = no_system;
    std::set<System> up_to_date_{this_system};
    std::string failure_;
    Timer retry_; // a server does not tell when its volume is free
};

// The volumes of all attached devices.
void add_volume(const std::shared_ptr<AttachedVolume>& volume);
void remove_volume(const AttachedVolume& volume);
std::vector<std::shared_ptr<AttachedVolume>> all_volumes();

} // namespace alcides::disk
