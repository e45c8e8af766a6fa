// A volume that dasdload is filling, in memory. Each data set gets one extent, after the last.
#pragma once

#include "labels.hpp"

#include <map>

namespace alcides::disk {

class Pack {
public:
    Pack(const Shape& shape, std::string serial) : shape_(shape), serial_(std::move(serial)) {}

    [[nodiscard]] const Shape& shape() const { return shape_; }
    [[nodiscard]] const CkdFamily& family() const { return *ckd_model_of(shape_).family; }
    [[nodiscard]] const std::string& serial() const { return serial_; }

    // Good until the pack ends. An unwritten track has only record zero.
    Buffer& track(uint32_t number);
    [[nodiscard]] Buffer copy_of_track(uint32_t number) const;

    uint32_t next_track = 1;

private:
    Shape shape_;
    std::string serial_;
    std::map<uint32_t, Buffer> tracks_;
};

// Writes blocks one after another, as many on each track as a real one holds.
class ExtentWriter {
public:
    ExtentWriter(Pack& pack, uint32_t first_track) : pack_(&pack), first_track_(first_track) {}

    [[nodiscard]] const Pack& pack() const { return *pack_; }
    [[nodiscard]] uint32_t first_track() const { return first_track_; }
    [[nodiscard]] uint32_t tracks_used() const { return track_ + 1; }
    [[nodiscard]] uint32_t last_ttr() const { return track_ << 8U | record_; }
    [[nodiscard]] uint16_t track_balance() const;

    // Returns the block's TTR.
    uint32_t add(ConstBytes key, ConstBytes data);
    void add_end_of_file() { add({}, {}); }

    // The data of a block that has been added. Good until the next `add`.
    Bytes data_at(uint32_t ttr);

private:
    Pack* pack_;
    uint32_t first_track_;
    uint32_t track_ = 0;
    uint8_t record_ = 0;
    uint32_t room_used_ = 0;
};

} // namespace alcides::disk
