#include "disk/compressed/layout.hpp"

#include <alcides/bits.hpp>
#include <alcides/messages.hpp>

namespace alcides::disk::compressed {
namespace {

using HeaderBytes = std::array<uint8_t, primary_table_offset - device_header_size>;

constexpr std::array<uint8_t, 3> version{0, 3, 1};
constexpr size_t options_at = 3;
constexpr size_t tables_at = 4;
constexpr size_t entries_at = 8;

enum Option : uint8_t {
    exact_spaces = 0x01,
    big_endian_option = 0x02,
    written_since_check = 0x40,
    opened_option = 0x80,
};

// The width decides the order of the fields that follow.
struct Places {
    size_t capacity; // cylinders or blocks, always little-endian
    size_t usage;
    size_t null_format;
};
constexpr Places narrow_places{40, 12, 44};
constexpr Places wide_places{12, 16, 72};

constexpr uint64_t Usage::*usage_fields[] = {
    &Usage::size,         &Usage::used,        &Usage::first_free, &Usage::free,
    &Usage::largest_free, &Usage::free_spaces, &Usage::slack};

// The checkpoint is in bytes that are reserved. Its last word is the checksum of all the header
// before it, so that it lapses if another program writes the file.
constexpr size_t checkpoint_at = 492;
constexpr size_t header_checksum_at = 508;

uint64_t load(const uint8_t* bytes, size_t size, bool big_endian) {
    uint64_t value = 0;
    for (size_t index = 0; index < size; ++index) {
        value = value << 8U | bytes[big_endian ? index : size - 1 - index];
    }
    return value;
}

void store(uint8_t* bytes, size_t size, bool big_endian, uint64_t value) {
    for (size_t index = 0; index < size; ++index, value >>= 8U) {
        bytes[big_endian ? size - 1 - index : index] = static_cast<uint8_t>(value);
    }
}

uint64_t load_offset(const Layout& layout, const uint8_t* bytes) {
    const uint64_t offset = load(bytes, layout.offset_size(), layout.big_endian);
    return !layout.device.wide && offset == UINT32_MAX ? absent : offset;
}

uint32_t header_checksum(const HeaderBytes& bytes) {
    return checksum(ConstBytes{bytes}.first(header_checksum_at));
}

uint32_t tables_for(const Shape& shape) { return divide_up(unit_count(shape), entries_per_table); }

} // namespace

Layout Layout::for_new(const DeviceHeader& device, Method method, NullFormat null_format) {
    Layout layout;
    layout.device = device;
    layout.tables = tables_for(device.shape);
    layout.null_format = device.shape.fixed_block ? NullFormat{} : null_format;
    layout.method = method;
    return layout;
}

Layout Layout::read(const File& file) {
    const auto device = DeviceHeader::read(file);
    if (!device || device->format == Format::plain) {
        fail("{} is no compressed disk image", file.path());
    }
    HeaderBytes bytes{};
    file.read(device_header_size, bytes);

    Layout layout;
    layout.device = *device;
    layout.big_endian = (bytes[options_at] & big_endian_option) != 0;
    layout.opened = (bytes[options_at] & opened_option) != 0;
    const auto field = [&](size_t at, size_t size) {
        return load(&bytes.at(at), size, layout.big_endian);
    };
    const auto require = [&](bool sound, std::string_view what, uint64_t value) {
        if (!sound) {
            fail("{} has a damaged header: {} cannot be {}", file.path(), what, value);
        }
    };

    const Places places = device->wide ? wide_places : narrow_places;
    Shape& shape = layout.device.shape;
    const auto capacity = load_little<uint32_t>(&bytes.at(places.capacity));
    require(capacity != 0 && (shape.fixed_block || capacity <= most_cylinders), "its capacity",
            capacity);
    (shape.fixed_block ? shape.blocks : shape.cylinders) = capacity;

    // Some programs round the primary table up by one entry.
    layout.tables = static_cast<uint32_t>(field(tables_at, 4));
    require(layout.tables - tables_for(shape) <= 1, "the number of tables", layout.tables);
    require(field(entries_at, 4) == entries_per_table, "a table's length", field(entries_at, 4));

    size_t at = places.usage;
    for (const auto member : usage_fields) {
        layout.usage.*member = field(at, layout.offset_size());
        at += layout.offset_size();
    }
    const uint8_t null_format = bytes.at(places.null_format);
    const uint8_t algorithm = bytes.at(places.null_format + 1);
    require(algorithm <= static_cast<uint8_t>(Algorithm::bzip2), "the compression", algorithm);
    layout.null_format = NullFormat{null_format} <= NullFormat::linux_blocks
                             ? NullFormat{null_format}
                             : NullFormat::end_of_file;
    layout.method = {Algorithm{algorithm}, static_cast<int16_t>(field(places.null_format + 2, 2))};

    if (layout.opened &&
        load_little<uint32_t>(&bytes[header_checksum_at]) == header_checksum(bytes)) {
        layout.checkpoint = {load_little<uint64_t>(&bytes[checkpoint_at]),
                             load_little<uint32_t>(&bytes[checkpoint_at + 8]),
                             load_little<uint32_t>(&bytes[checkpoint_at + 12])};
    }
    return layout;
}

// Hercules sets `written_since_check` whenever it writes, so it stays off here: that makes sure
// that such a write changes the header, and voids a checkpoint.
void Layout::write(const File& file) const {
    HeaderBytes bytes{};
    std::copy(version.begin(), version.end(), bytes.begin());
    bytes[options_at] = exact_spaces | (big_endian ? big_endian_option : 0) |
                        (opened ? opened_option : written_since_check);
    store(&bytes[tables_at], 4, big_endian, tables);
    store(&bytes[entries_at], 4, big_endian, entries_per_table);

    const Places places = device.wide ? wide_places : narrow_places;
    store_little(&bytes.at(places.capacity),
                 shape().fixed_block ? shape().blocks : shape().cylinders);
    size_t at = places.usage;
    for (const auto member : usage_fields) {
        store(&bytes.at(at), offset_size(), big_endian, usage.*member);
        at += offset_size();
    }
    bytes.at(places.null_format) = static_cast<uint8_t>(null_format);
    bytes.at(places.null_format + 1) = static_cast<uint8_t>(method.algorithm);
    store(&bytes.at(places.null_format + 2), 2, big_endian, static_cast<uint16_t>(method.level));

    if (checkpoint) {
        store_little(&bytes[checkpoint_at], checkpoint->offset);
        store_little(&bytes[checkpoint_at + 8], checkpoint->epoch);
        store_little(&bytes[checkpoint_at + 12], checkpoint->checksum);
        store_little(&bytes[header_checksum_at], header_checksum(bytes));
    }
    file.write(device_header_size, bytes);
}

void Layout::check_reach(uint64_t size, const std::string& path) const {
    if (!device.wide && size >= UINT32_MAX) {
        fail("{} would pass 4 GiB, the limit of its format; use the 64-bit one", path);
    }
}

Buffer Layout::encode(std::span<const uint64_t> offsets) const {
    Buffer bytes(offsets.size() * offset_size());
    for (size_t index = 0; index < offsets.size(); ++index) {
        store(&bytes[index * offset_size()], offset_size(), big_endian, offsets[index]);
    }
    return bytes;
}

Buffer Layout::encode(std::span<const Entry> entries) const {
    Buffer bytes(entries.size() * entry_size());
    uint8_t* field = bytes.data();
    for (const Entry& entry : entries) {
        if (entry.offset == absent) {
            std::fill_n(field, entry_size(), UINT8_MAX);
        } else {
            store(field, offset_size(), big_endian, entry.offset);
            store(field + offset_size(), 2, big_endian, entry.length);
            store(field + offset_size() + 2, 2, big_endian, entry.size);
        }
        field += entry_size();
    }
    return bytes;
}

std::vector<uint64_t> Layout::decode_offsets(ConstBytes bytes) const {
    std::vector<uint64_t> offsets(bytes.size() / offset_size());
    for (size_t index = 0; index < offsets.size(); ++index) {
        offsets[index] = load_offset(*this, &bytes[index * offset_size()]);
    }
    return offsets;
}

Table Layout::decode_table(ConstBytes bytes) const {
    Table table;
    const uint8_t* field = bytes.data();
    for (Entry& entry : table) {
        if (const uint64_t offset = load_offset(*this, field); offset != absent) {
            entry = {offset, static_cast<uint16_t>(load(field + offset_size(), 2, big_endian)),
                     static_cast<uint16_t>(load(field + offset_size() + 2, 2, big_endian))};
        }
        field += entry_size();
    }
    return table;
}

} // namespace alcides::disk::compressed
