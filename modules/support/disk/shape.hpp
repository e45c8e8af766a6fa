// The size of a volume, in the units in which it is read and written.
#pragma once

#include "disk/volume_table.h"

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace alcides::disk {

using Shape = DiskShape;
using Bytes = std::span<uint8_t>;
using ConstBytes = std::span<const uint8_t>;
using Buffer = std::vector<uint8_t>;

inline constexpr uint32_t block_size = 512;
inline constexpr uint32_t blocks_per_group = 120;
inline constexpr uint32_t group_size = blocks_per_group * block_size;
inline constexpr uint32_t most_cylinders = 65536;

template <class T> constexpr T divide_up(T value, std::type_identity_t<T> divisor) {
    return (value + divisor - 1) / divisor;
}

template <class T> constexpr T round_up(T value, std::type_identity_t<T> multiple) {
    return divide_up(value, multiple) * multiple;
}

inline uint64_t end_block(const Shape& shape) { return uint64_t{shape.first_block} + shape.blocks; }

inline uint32_t unit_count(const Shape& shape) {
    return shape.fixed_block ? static_cast<uint32_t>(divide_up(end_block(shape), blocks_per_group))
                             : shape.cylinders * shape.heads;
}

inline uint32_t unit_size(const Shape& shape) {
    return shape.fixed_block ? group_size : shape.track_size;
}

// The last group of blocks can be a short one.
inline uint32_t size_of_unit(const Shape& shape, uint32_t unit) {
    if (!shape.fixed_block) {
        return shape.track_size;
    }
    const uint64_t left = end_block(shape) * block_size - uint64_t{unit} * group_size;
    return static_cast<uint32_t>(std::min<uint64_t>(left, group_size));
}

// As messages name it: "track 17 (cylinder 1, head 2)".
std::string unit_name(const Shape& shape, uint32_t unit);

// Fills one of the shape's names.
inline void set_name(std::span<char> field, std::string_view name) {
    std::fill(field.begin(), field.end(), '\0');
    name.copy(field.data(), field.size() - 1);
}

} // namespace alcides::disk
