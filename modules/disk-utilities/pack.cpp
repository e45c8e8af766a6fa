#include "pack.hpp"

#include "volume_writer.hpp"

namespace alcides::disk {

Buffer& Pack::track(uint32_t number) {
    if (number >= unit_count(shape_)) {
        fail("the volume is full: it has only {}", capacity_of(shape_));
    }
    return tracks_.try_emplace(number, empty_unit(shape_, number)).first->second;
}

Buffer Pack::copy_of_track(uint32_t number) const {
    return tracks_.contains(number) ? tracks_.at(number) : empty_unit(shape_, number);
}

uint16_t ExtentWriter::track_balance() const {
    const uint32_t length = pack_->family().track_length;
    return static_cast<uint16_t>(length - std::min(length, room_used_));
}

uint32_t ExtentWriter::add(ConstBytes key, ConstBytes data) {
    const CkdFamily& family = pack_->family();
    const auto room = [&](bool last) {
        return family.room_for(static_cast<uint32_t>(key.size()),
                               static_cast<uint32_t>(data.size()), last);
    };
    if (room(true) > family.track_length) {
        fail("a block of {} bytes does not fit on a track of a {:04X}", data.size(), family.type);
    }
    if (room_used_ + room(true) > family.track_length || record_ == UINT8_MAX) {
        ++track_;
        room_used_ = record_ = 0;
    }
    if (track_ > UINT16_MAX) {
        fail("a data set cannot have more than {} tracks", UINT16_MAX + 1);
    }
    room_used_ += room(false);

    // The new count takes the place of the end marker.
    const uint32_t number = first_track_ + track_;
    Buffer& track = pack_->track(number);
    Count{TrackAddress::of(pack_->shape(), number), ++record_, static_cast<uint8_t>(key.size()),
          static_cast<uint16_t>(data.size())}
        .store(&track[track.size() - count_size]);
    track.insert(track.end(), key.begin(), key.end());
    track.insert(track.end(), data.begin(), data.end());
    track.resize(track.size() + count_size, UINT8_MAX);
    return last_ttr();
}

Bytes ExtentWriter::data_at(uint32_t ttr) {
    Buffer& track = pack_->track(first_track_ + (ttr >> 8U));
    size_t at = home_address_size;
    for (uint8_t record = 0; record < Ttr::of(ttr).record; ++record) {
        at += Count::at(&track[at]).record_size();
    }
    const Count count = Count::at(&track[at]);
    return Bytes{track}.subspan(at + count_size + count.key_length, count.data_length);
}

} // namespace alcides::disk
