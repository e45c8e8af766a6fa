#include "disk/header.hpp"

#include "disk/models.hpp"
#include "disk/track.hpp"

#include <alcides/messages.hpp>

namespace alcides::disk {
namespace {

// Its numbers are little-endian on every host.
constexpr size_t identifier_size = 8;
constexpr size_t heads_at = 8;
constexpr size_t track_size_at = 12;
constexpr size_t type_at = 16;
constexpr size_t sequence_at = 17;
constexpr size_t high_cylinder_at = 18;
constexpr size_t serial_at = 20;
constexpr size_t serial_size = 12;

constexpr uint32_t most_heads = 255;
constexpr uint32_t largest_track = 65024;

using HeaderBytes = std::array<uint8_t, device_header_size>;

std::optional<DeviceHeader> identify(const std::string& identifier) {
    for (const bool fixed_block : {false, true}) {
        for (const Format format : {Format::plain, Format::compressed, Format::shadow}) {
            for (const bool wide : {false, true}) {
                DeviceHeader header{format, wide};
                header.shape.fixed_block = fixed_block;
                if (header.identifier() == identifier &&
                    !(fixed_block && format == Format::plain)) {
                    return header;
                }
            }
        }
    }
    return std::nullopt;
}

void read_geometry(const File& file, const HeaderBytes& bytes, Shape& shape) {
    shape.device_type = ckd_type_ending_in(bytes[type_at]);
    shape.heads = load_little<uint32_t>(&bytes[heads_at]);
    shape.track_size = load_little<uint32_t>(&bytes[track_size_at]);
    if (shape.device_type == 0) {
        fail("{} has a damaged header: no device type ends in {:02X}", file.path(), bytes[type_at]);
    }
    if (shape.heads == 0 || shape.heads > most_heads || shape.track_size < block_size ||
        shape.track_size > largest_track) {
        fail("{} has a damaged header: no disk has {} heads and tracks of {} bytes", file.path(),
             shape.heads, shape.track_size);
    }
}

} // namespace

std::string DeviceHeader::identifier() const {
    return fmt::format("{}_{}{}", shape.fixed_block ? "FBA" : "CKD", static_cast<char>(format),
                       wide ? "064" : "370");
}

std::optional<DeviceHeader> DeviceHeader::read(const File& file) {
    HeaderBytes bytes{};
    file.read(0, Bytes{bytes}.first(std::min<uint64_t>(file.size(), bytes.size())));
    auto header = identify({bytes.begin(), bytes.begin() + identifier_size});
    if (!header) {
        return header;
    }
    if (file.size() < bytes.size()) {
        fail("{} is cut short within its header", file.path());
    }
    if (!header->shape.fixed_block) {
        read_geometry(file, bytes, header->shape);
    }
    header->sequence = bytes[sequence_at];
    header->high_cylinder = load_little<uint16_t>(&bytes[high_cylinder_at]);
    const std::string serial(&bytes[serial_at], &bytes[serial_at + serial_size]);
    if (serial.find_first_not_of("0123456789") == std::string::npos) {
        set_name(header->shape.serial, serial);
    }
    return header;
}

void DeviceHeader::write(const File& file) const {
    HeaderBytes bytes{};
    std::copy_n(identifier().begin(), identifier_size, bytes.begin());
    if (!shape.fixed_block) {
        store_little(&bytes[heads_at], shape.heads);
        store_little(&bytes[track_size_at], shape.track_size);
        bytes[type_at] = static_cast<uint8_t>(shape.device_type);
    }
    bytes[sequence_at] = sequence;
    store_little(&bytes[high_cylinder_at], high_cylinder);
    std::copy_n(shape.serial, serial_size, &bytes[serial_at]);
    file.write(0, bytes);
}

} // namespace alcides::disk
