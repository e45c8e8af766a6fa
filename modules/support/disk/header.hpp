// The 512 bytes that begin every image but a plain FBA one.
#pragma once

#include "disk/file.hpp"

#include <optional>

namespace alcides::disk {

inline constexpr uint32_t device_header_size = 512;

enum class Format : char { plain = 'P', compressed = 'C', shadow = 'S' };

struct DeviceHeader {
    Format format = Format::plain;
    bool wide = false; // the 64-bit form
    Shape shape{};     // but for its size

    // For a volume of several files: which this is, from 1, and its last cylinder unless it is
    // the last file.
    uint8_t sequence = 0;
    uint16_t high_cylinder = 0;

    // Nothing if the file begins with no header.
    static std::optional<DeviceHeader> read(const File& file);
    void write(const File& file) const;

    // "CKD_C370"
    [[nodiscard]] std::string identifier() const;
};

} // namespace alcides::disk
