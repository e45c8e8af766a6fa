// The mechanism: an arm on a track, and the area of that track which has just passed the head.
#pragma once

#include "sense.hpp"

#include "disk/disk_device.hpp"

namespace alcides::disk::ckd {

enum class Area : uint8_t { index, home_address, count, key, data };

struct Position {
    TrackAddress arm;
    Area area = Area::index;
    uint32_t record = 0; // where in the track's image the current record begins
};

// The track is read when it is first needed, and what changes is kept until `flush`.
class Drive {
public:
    explicit Drive(Volume& volume) : volume_(&volume) {}

    Position position;
    bool may_block = false;

    void seek(TrackAddress address) { position = {address}; }
    void return_to_index() { seek(position.arm); }
    [[nodiscard]] bool in_record() const { return position.area >= Area::count; }
    [[nodiscard]] bool in_record_zero() const { return position.record == home_address_size; }

    ConstBytes pass_home_address();

    // Goes past the next count area. False, and no move, if the index point comes first.
    bool pass_count();

    // The current record.
    Count count();
    std::array<uint8_t, count_size> count_area();
    bool overflows(); // whether it continues on the next track
    ConstBytes key();
    ConstBytes data();

    // Replaces bytes that `key` or `data` gave.
    void update(ConstBytes area, ConstBytes bytes);

    // Each of these ends the track with what it writes, after the current record.
    void require_room(const Count& count);
    void append(ConstBytes record, bool overflows);
    void erase_rest();
    void erase_track();

    // A failure forgets the changes.
    void flush();
    void forget() { loaded_ = no_track; }

    // The one that was read or written last, which is the one that a failure is about.
    [[nodiscard]] uint32_t last_track() const { return last_track_; }

private:
    static constexpr uint32_t no_track = UINT32_MAX;

    Bytes track();
    void switch_to(uint32_t number);
    uint32_t end_of_record();
    void mark_changed(size_t first, size_t end);
    [[nodiscard]] bool can_mark_overflow() const;
    [[noreturn]] void fail_damaged(std::string_view damage) const;

    Volume* volume_;
    Buffer track_;
    uint32_t loaded_ = no_track;
    uint32_t last_track_ = 0;
    size_t first_changed_ = 0;
    size_t end_of_changes_ = 0;
};

} // namespace alcides::disk::ckd
