// What CKD and FBA devices share: a volume, and the ways in which a command can end early.
#pragma once

#include "disk/shape.hpp"

#include <alcides/device.hpp>

namespace alcides::disk {

// Thrown to have the channel give the command again: status::would_block or status::wait.
struct Retry {
    Outcome outcome;
};

// Thrown when the volume cannot be reached at all.
struct NotReady {};

// Sections for the module of a disk device.
void require_volumes();
void find_volumes();

// A device's hold on its volume. Failures are thrown as Error.
class Volume {
public:
    Volume(AlcDevice* device, bool fixed_block, const Arguments& arguments);
    Volume(const Volume&) = delete;
    Volume& operator=(const Volume&) = delete;
    ~Volume();

    // For devinit: with no arguments, the same as before. A failure keeps the old volume.
    void reopen(const Arguments& arguments);

    [[nodiscard]] const Shape& shape() const { return shape_; }
    [[nodiscard]] std::string description() const;

    // Takes the volume for this channel program, unless that is done. True if the shape and all
    // that was read before are out of date.
    bool begin(bool may_block);
    void end();

    void read(uint32_t unit, uint32_t offset, Bytes bytes, bool may_block);

    // Comes before `write` or `reserve`, and before anything that must not be done twice.
    void prepare_to_write(bool may_block);
    void write(uint32_t unit, uint32_t offset, ConstBytes bytes);
    void reserve(uint32_t how);

private:
    void open(const std::vector<std::string>& words);
    void close();

    AlcDevice* device_;
    bool fixed_block_;
    std::string type_;
    std::vector<std::string> words_;
    DiskVolume* handle_ = nullptr;
    Shape shape_{};
    bool begun_ = false;
};

// Fills `bytes` from the channel, with zeros for what it does not give. A count that is too short
// is no incorrect length. Returns how many it gave.
size_t receive_padded(Ccw& ccw, Bytes bytes);

} // namespace alcides::disk
