// Writes a new volume in any format, on all the host's processors.
#pragma once

#include "command_line.hpp"

#include "disk/compressed/layout.hpp"

#include <functional>

namespace alcides::disk {

struct Output {
    // From -z, -bz2, -0, -lfs, -q, --force and the utility's name.
    explicit Output(const CommandLine& line);

    std::string path;
    std::optional<Method> compression; // none for a plain image
    compressed::NullFormat null_format = compressed::NullFormat::nothing;
    bool wide;
    bool one_file;
    bool replace;
    bool quiet;
};

// Gives a track up to its end marker, or a whole group of blocks.
using UnitSource = std::function<Buffer(uint32_t unit)>;

enum class Order : uint8_t { any, ascending };

// No file appears unless all of it could be written.
void write_volume(const Output& output, const Shape& shape, const UnitSource& source,
                  Order order = Order::any);

// A track with only record zero, or blocks of zeros.
Buffer empty_unit(const Shape& shape, uint32_t unit);

// "10 cylinders" or "2000 blocks"
std::string capacity_of(const Shape& shape);

} // namespace alcides::disk
