// The image of a CKD track: its home address, its records from zero on, and an end marker.
#pragma once

#include "disk/shape.hpp"

#include <alcides/bits.hpp>

#include <optional>

namespace alcides::disk {

inline constexpr uint32_t home_address_size = 5;
inline constexpr uint32_t count_size = 8;
inline constexpr uint32_t record_id_size = 5;
inline constexpr uint32_t standard_record_zero_length = 8;
inline constexpr uint32_t empty_track_size =
    home_address_size + count_size + standard_record_zero_length + count_size;

struct TrackAddress {
    uint16_t cylinder = 0;
    uint16_t head = 0;

    static TrackAddress at(const uint8_t* cchh) {
        return {load_big<uint16_t>(cchh), load_big<uint16_t>(cchh + 2)};
    }
    static TrackAddress of(const Shape& shape, uint32_t track) {
        return {static_cast<uint16_t>(track / shape.heads),
                static_cast<uint16_t>(track % shape.heads)};
    }

    void store(uint8_t* cchh) const {
        store_big(cchh, cylinder);
        store_big(cchh + 2, head);
    }
    [[nodiscard]] bool exists_on(const Shape& shape) const {
        return cylinder < shape.cylinders && head < shape.heads;
    }
    [[nodiscard]] uint32_t number(const Shape& shape) const {
        return cylinder * shape.heads + head;
    }

    auto operator<=>(const TrackAddress&) const = default;
};

// A record's count area.
struct Count {
    TrackAddress track;
    uint8_t record = 0;
    uint8_t key_length = 0;
    uint16_t data_length = 0;

    static Count at(const uint8_t* area) {
        return {TrackAddress::at(area), area[4], area[5], load_big<uint16_t>(area + 6)};
    }

    void store(uint8_t* area) const {
        track.store(area);
        area[4] = record;
        area[5] = key_length;
        store_big(area + 6, data_length);
    }
    [[nodiscard]] uint32_t record_size() const { return count_size + key_length + data_length; }
};

inline bool is_end_marker(const uint8_t* area) { return load_big<uint64_t>(area) == UINT64_MAX; }
inline void store_end_marker(uint8_t* area) { store_big(area, UINT64_MAX); }

// The size up to and with the end marker. Nothing if the records run past the bytes.
std::optional<uint32_t> track_length(ConstBytes track);

// Lays records one after another on a track that it begins with a standard record zero.
class TrackWriter {
public:
    TrackWriter(Bytes track, TrackAddress address);

    // Returns the room for the key and the data, which is zeros.
    Bytes add(uint8_t key_length, uint16_t data_length);
    void add(ConstBytes key, ConstBytes data);

    [[nodiscard]] uint8_t last_record() const { return static_cast<uint8_t>(records_ - 1); }
    [[nodiscard]] Bytes image() const { return track_.first(end_ + count_size); }

private:
    Bytes track_;
    TrackAddress address_;
    uint32_t end_ = home_address_size;
    uint32_t records_ = 0;
};

} // namespace alcides::disk
