#include "disk/compressed/recovery.hpp"

#include "disk/compressed/packing.hpp"

#include <alcides/bits.hpp>

namespace alcides::disk::compressed {
namespace {

// Epochs begin at random. One passes the checkpoint's only while newer checkpoints fail.
constexpr uint32_t most_epochs_ahead = 1U << 20;

bool is_sealed(const File& file, const Layout& layout, uint32_t unit, Entry entry, uint32_t since) {
    if (entry.offset == 0) {
        return entry == sealed_null(entry, unit, since) ||
               entry == sealed_null(entry, unit, since + 1);
    }
    if (!entry.has_image() || !is_in_bounds(entry, layout, file.size()) ||
        entry.size < entry.length + seal_size) {
        return false;
    }
    Buffer bytes(entry.length + seal_size);
    file.read(entry.offset, bytes);
    const ConstBytes image = ConstBytes{bytes}.first(entry.length);
    const auto epoch = load_little<uint32_t>(&bytes[entry.length]);
    return epoch - since < most_epochs_ahead && unit_in_header(layout.shape(), image) == unit &&
           load_little<uint32_t>(&bytes[entry.length + sizeof epoch]) == checksum(image, epoch);
}

std::optional<Directory> read_checkpoint(const File& file, const Layout& layout,
                                         const Checkpoint& checkpoint) {
    Buffer bytes(layout.primary_size());
    if (checkpoint.offset > file.size() || bytes.size() > file.size() - checkpoint.offset) {
        return std::nullopt;
    }
    file.read(checkpoint.offset, bytes);
    if (checksum(bytes) != checkpoint.checksum) {
        return std::nullopt;
    }
    return Directory{file, layout, layout.decode_offsets(bytes)};
}

} // namespace

void add_seal(Buffer& image, uint32_t epoch) {
    const uint32_t sum = checksum(image, epoch);
    image.resize(image.size() + seal_size);
    store_little(&image[image.size() - seal_size], epoch);
    store_little(&image[image.size() - sizeof sum], sum);
}

Entry sealed_null(Entry null, uint32_t unit, uint32_t epoch) {
    constexpr uint16_t never_a_format = 0x8000;

    std::array<uint8_t, sizeof unit + sizeof null.length> facts{};
    store_little(facts.data(), unit);
    store_little(&facts[sizeof unit], null.length);
    null.size = static_cast<uint16_t>(checksum(facts, epoch)) | never_a_format;
    return null;
}

std::optional<Recovery> recover(const File& file, const Layout& layout) {
    if (!layout.checkpoint) {
        return std::nullopt;
    }
    auto old = read_checkpoint(file, layout, *layout.checkpoint);
    if (!old) {
        return std::nullopt;
    }
    Recovery recovery{std::move(*old), {}, {{layout.checkpoint->offset, layout.primary_size()}}};
    Directory& directory = recovery.directory;
    for (const Claim& claim : claims_of(directory, layout)) {
        recovery.checkpoint_spaces.push_back(claim.space);
    }

    const Directory live{file, layout, read_primary_table(file, layout)};
    for (uint32_t unit = 0; unit < unit_count(layout.shape()); ++unit) {
        const Entry entry = live.entry(layout, unit);
        if (entry != directory.entry(layout, unit) &&
            is_sealed(file, layout, unit, entry, layout.checkpoint->epoch)) {
            const uint32_t index = unit / entries_per_table;
            directory.table(layout, index)[unit % entries_per_table] = entry;
            if (recovery.changed_tables.empty() || recovery.changed_tables.back() != index) {
                recovery.changed_tables.push_back(index);
            }
        }
    }
    return recovery;
}

} // namespace alcides::disk::compressed
