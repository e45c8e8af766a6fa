#include "disk/track.hpp"

#include <alcides/messages.hpp>

namespace alcides::disk {

std::optional<uint32_t> track_length(ConstBytes track) {
    for (uint32_t at = home_address_size; at + count_size <= track.size();
         at += Count::at(&track[at]).record_size()) {
        if (is_end_marker(&track[at])) {
            return at + count_size;
        }
    }
    return std::nullopt;
}

TrackWriter::TrackWriter(Bytes track, TrackAddress address) : track_(track), address_(address) {
    track[0] = 0;
    address.store(&track[1]);
    add(0, standard_record_zero_length);
}

Bytes TrackWriter::add(uint8_t key_length, uint16_t data_length) {
    const Count count{address_, static_cast<uint8_t>(records_), key_length, data_length};
    if (end_ + count.record_size() + count_size > track_.size()) {
        fail("a record of {} bytes does not fit on cylinder {}, head {}", data_length,
             address_.cylinder, address_.head);
    }
    count.store(&track_[end_]);
    const Bytes room = track_.subspan(end_ + count_size, count.record_size() - count_size);
    std::fill(room.begin(), room.end(), 0);
    end_ += count.record_size();
    ++records_;
    store_end_marker(&track_[end_]);
    return room;
}

void TrackWriter::add(ConstBytes key, ConstBytes data) {
    const Bytes room = add(static_cast<uint8_t>(key.size()), static_cast<uint16_t>(data.size()));
    std::copy(data.begin(), data.end(), std::copy(key.begin(), key.end(), room.begin()));
}

} // namespace alcides::disk
