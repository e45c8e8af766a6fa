#include "core/storage/translation.hpp"
#include "core/storage/translation_tables.hpp"

#include <alcides/fast/dat_tables.hpp>

namespace alcides::storage {
namespace {

using namespace dat;

// Each step returns whether the walk goes on.
class Walk {
public:
    Walk(const Cpu& cpu, uint64_t address) : cpu_(cpu), address_(address) {}

    AlcTranslation in_s370(s370::Designation designation) {
        const s370::Format format{cpu_.cr[0]};
        s370::SegmentEntry segment{};
        uint16_t page = 0;
        const uint64_t index = (address_ & addressing_24) >> format.segment_shift();
        if (well_formed(format.valid()) &&
            locate((designation.origin() + 4 * index) & addressing_24,
                   index / 16 <= designation.length(), Exception::segment_translation) &&
            fetch(segment.raw) && valid(segment.invalid(), Exception::segment_translation) &&
            well_formed(segment.well_formed()) &&
            locate((segment.origin() + 2 * format.page_index(address_)) & addressing_24,
                   format.sixteenth(address_) <= segment.length(), Exception::page_translation) &&
            fetch(page) && valid((page & format.invalid_bit()) != 0, Exception::page_translation) &&
            well_formed(format.well_formed(page))) {
            result_.store_protected = segment.is_protected();
            arrive(format.frame(page), format.page_shift());
        }
        return result_;
    }

    AlcTranslation in_esa390(esa390::Designation designation) {
        esa390::SegmentEntry segment{};
        esa390::PageEntry page{};
        const uint64_t segment_index = bits(address_, 33, 43);
        if (well_formed(esa390::valid_format(cpu_.cr[0])) &&
            locate((designation.origin() + 4 * segment_index) & addressing_31,
                   segment_index / 16 <= designation.length(), Exception::segment_translation) &&
            fetch(segment.raw) && valid(segment.invalid(), Exception::segment_translation) &&
            well_formed(segment.well_formed() && !(segment.common() && designation.is_private())) &&
            locate((segment.origin() + 4 * page_index(address_)) & addressing_31,
                   page_index(address_) / 16 <= segment.length(), Exception::page_translation) &&
            fetch(page.raw) && valid(page.invalid(), Exception::page_translation) &&
            well_formed(page.well_formed())) {
            result_.store_protected = page.is_protected();
            arrive(page.frame(), page_shift);
        }
        return result_;
    }

    AlcTranslation in_zarch(zarch::Designation designation) {
        zarch::Entry entry{};
        if (designation.real_space()) {
            result_.address = address_;
        } else if (!designation.reaches(address_)) {
            fail(Exception::asce_type);
        } else if (find_segment(designation, entry)) {
            find_page(entry);
        }
        return result_;
    }

private:
    bool find_segment(zarch::Designation designation, zarch::Entry& entry) {
        const bool enhanced = cpu_.control(enhanced_dat_enablement);
        zarch::Table table = designation.table();
        for (unsigned level = designation.level();; --level) {
            const Exception missing = zarch::translation_exception(level);
            const uint64_t index = zarch::index(address_, level);
            if (!locate(table.origin + 8 * index, table.holds(index), missing) ||
                !fetch(entry.raw) || !valid(entry.invalid(), missing)) {
                return false;
            }
            const bool segment = level == zarch::segment_level;
            const bool may_map_frame = enhanced && zarch::has_large_frames(cpu_, level);
            if (!well_formed(entry.well_formed(level, designation, may_map_frame))) {
                return false;
            }
            result_.store_protected |= (segment || enhanced) && entry.is_protected();
            if (may_map_frame && entry.maps_frame()) {
                result_.large_frame = true;
                result_.execute_protected = protects_execution() && entry.execute_protected();
                arrive(entry.raw, zarch::index_shift(level));
                return false;
            }
            if (segment) {
                return true;
            }
            table = entry.next_table();
        }
    }

    void find_page(zarch::Entry segment) {
        zarch::PageEntry page{};
        result_.entry_address = segment.page_table() + 8 * page_index(address_);
        if (!fetch(page.raw) || !valid(page.invalid(), Exception::page_translation) ||
            !well_formed(page.well_formed())) {
            return;
        }
        if (page.execute_protected()) {
            result_.execute_protected = protects_execution();
            if (!well_formed(result_.execute_protected || cpu_.control(enhanced_dat_enablement))) {
                return;
            }
        }
        result_.store_protected |= page.is_protected();
        arrive(page.raw, page_shift);
    }

    [[nodiscard]] bool protects_execution() const {
        return cpu_.control(execution_protection_enablement);
    }

    bool fail(Exception exception) {
        result_.exception = static_cast<uint16_t>(exception);
        return false;
    }

    bool valid(bool invalid_bit, Exception otherwise) { return !invalid_bit || fail(otherwise); }

    bool well_formed(bool condition) {
        return condition || fail(Exception::translation_specification);
    }

    bool locate(uint64_t entry_address, bool within_table, Exception otherwise) {
        result_.entry_address = entry_address;
        result_.beyond_table = !within_table;
        return within_table || fail(otherwise);
    }

    // z/Architecture leaves open whether table origins are real or absolute.
    template <class T> bool fetch(T& entry) {
        const uint8_t* const bytes = sizeof(T) == 8
                                         ? entry_at_absolute(cpu_, result_.entry_address, sizeof(T))
                                         : entry_at_real(cpu_, result_.entry_address, sizeof(T));
        if (bytes == nullptr) {
            return fail(Exception::addressing);
        }
        entry = load_big<T>(bytes);
        return true;
    }

    void arrive(uint64_t frame, unsigned shift) {
        const uint64_t within = (uint64_t{1} << shift) - 1;
        result_.address = (frame & ~within) | (address_ & within);
    }

    const Cpu& cpu_;
    uint64_t address_;
    AlcTranslation result_{};
};

} // namespace

AlcTranslation translate(const Cpu& cpu, uint64_t designation, uint64_t address) {
    Walk walk{cpu, address};
    if (cpu.is(Architecture::zarch)) {
        return walk.in_zarch({designation});
    }
    const auto word = static_cast<uint32_t>(designation);
    return cpu.is(Architecture::s370) ? walk.in_s370({word}) : walk.in_esa390({word});
}

} // namespace alcides::storage
