// Shows the insides of a compressed file.
#include "command_line.hpp"
#include "terminal.hpp"
#include "utilities.hpp"

#include "disk/compressed/packing.hpp"
#include "disk/compressed/store.hpp"
#include "disk/track.hpp"

namespace alcides::disk {
namespace {

using namespace compressed;

// Decimal, or hexadecimal after 0x.
uint64_t take_number(CommandLine& line, std::string_view flag, uint64_t most) {
    const std::string word = line.take(fmt::format("a number after {}", flag));
    return lowercase(word).starts_with("0x") ? hexadecimal(flag, word.substr(2), most)
                                             : decimal(flag, word, 0, most);
}

void show_device_header(const Layout& layout) {
    const Shape& shape = layout.shape();
    say("Device header: {}", layout.device.identifier());
    if (!shape.fixed_block) {
        say("  type {:04X}, {} heads, tracks of {} bytes", shape.device_type, shape.heads,
            shape.track_size);
    }
}

void show_compressed_header(const Layout& layout) {
    const Shape& shape = layout.shape();
    const Usage& usage = layout.usage;
    say("Compressed-device header: {}-endian, {}", layout.big_endian ? "big" : "little",
        layout.opened ? "open" : "closed");
    say("  {} {}, {} secondary tables", shape.fixed_block ? shape.blocks : shape.cylinders,
        shape.fixed_block ? "blocks" : "cylinders", layout.tables);
    say("  compression {} at level {}, null format {}", name_of(layout.method.algorithm),
        layout.method.level, static_cast<int>(layout.null_format));
    say("  size {}, used {}, free {}", usage.size, usage.used, usage.free);
    say("  {} free spaces from offset {}, the largest {}; slack {}", usage.free_spaces,
        usage.first_free, usage.largest_free, usage.slack);
}

std::string place_name(uint64_t offset) {
    return offset == absent ? "in the file beneath"
           : offset == 0    ? "null"
                            : fmt::format("0x{:X}", offset);
}

void show_primary_table(const Store& store) {
    say("Primary table:");
    for (uint32_t index = 0; index < store.layout().tables; ++index) {
        say("  {:5} {}", index, place_name(store.directory().primary[index]));
    }
}

void show_entry(const Store& store, uint32_t unit) {
    const Entry entry = store.entry(unit);
    say("  {}: {}, length {}, size {}", unit_name(store.layout().shape(), unit),
        place_name(entry.offset), entry.length, entry.size);
}

void show_secondary_table(const Store& store, uint32_t index) {
    say("Secondary table {}:", index);
    const uint32_t end =
        std::min(unit_count(store.layout().shape()), (index + 1) * entries_per_table);
    for (uint32_t unit = index * entries_per_table; unit < end; ++unit) {
        show_entry(store, unit);
    }
}

void show_records(ConstBytes track, bool with_bytes) {
    for (size_t at = home_address_size; !is_end_marker(&track[at]);) {
        const Count count = Count::at(&track[at]);
        say("  CC {} HH {} R {} KL {} DL {}", count.track.cylinder, count.track.head, count.record,
            count.key_length, count.data_length);
        if (with_bytes) {
            print_hexadecimal(track.subspan(at + count_size, count.record_size() - count_size));
        }
        at += count.record_size();
    }
}

void show_unit(const Store& store, const CommandLine& line, uint64_t number) {
    const Shape& shape = store.layout().shape();
    if (number >= unit_count(shape)) {
        fail("{} has no track or block group {}", store.file().path(), number);
    }
    const auto unit = static_cast<uint32_t>(number);
    if (line.has("-2")) {
        show_secondary_table(store, unit / entries_per_table);
    }
    say("Entry:");
    show_entry(store, unit);
    const Entry entry = store.entry(unit);
    if ((!line.has("-t") && !line.has("-x")) || entry.offset == absent) {
        return;
    }
    const Unpacked unpacked = entry.has_image()
                                  ? unpack(shape, unit, store.image(unit).value_or(Buffer{}))
                                  : Unpacked{null_contents(store.layout(), unit, entry), 0, {}};
    if (!unpacked.damage.empty()) {
        fail("{}: {}", unit_name(shape, unit), unpacked.damage);
    }
    if (shape.fixed_block) {
        print_hexadecimal(unpacked.contents);
    } else {
        show_records(unpacked.contents, line.has("-x"));
    }
}

} // namespace

void cckddiag(const Arguments& arguments) {
    constexpr uint64_t longest_display = uint64_t{1} << 24;

    CommandLine line{arguments, {"-d", "-c", "-1", "-2", "-g", "-a", "-r", "-t", "-x", "-o"}};
    std::map<std::string_view, std::array<uint64_t, 2>> numbers;
    for (const std::string_view word : arguments) {
        if (word == "-a") {
            numbers[word] = {take_number(line, word, UINT16_MAX),
                             take_number(line, word, UINT16_MAX)};
        } else if (word == "-r") {
            numbers[word] = {take_number(line, word, UINT32_MAX)};
        } else if (word == "-o") {
            numbers[word] = {take_number(line, word, INT64_MAX),
                             take_number(line, word, longest_display)};
        }
    }
    const Store store{File{line.take("the name of a compressed file"), File::Mode::read}};
    line.finish();

    const bool nothing_asked = arguments.size() == 1;
    if (line.has("-d") || nothing_asked) {
        show_device_header(store.layout());
    }
    if (line.has("-c") || nothing_asked) {
        show_compressed_header(store.layout());
    }
    if (line.has("-1")) {
        show_primary_table(store);
    }
    if (line.has("-a")) {
        show_unit(store, line, numbers["-a"][0] * store.layout().shape().heads + numbers["-a"][1]);
    }
    if (line.has("-r")) {
        show_unit(store, line, numbers["-r"][0]);
    }
    if (line.has("-o")) {
        Buffer bytes(numbers["-o"][1]);
        store.file().read(numbers["-o"][0], bytes);
        print_hexadecimal(bytes, numbers["-o"][0]);
    }
}

} // namespace alcides::disk
