// Regions of a page whose code keeps being replaced. Overlays and transients come back byte for
// byte, and their translations can then come back too.
#pragma once

#include "backend/backend.hpp"

#include <alcides/fast/engine.h>

#include <algorithm>
#include <vector>

namespace alcides::translator {

// The bytes that a region was made from.
class Source {
public:
    Source(std::vector<AlcCodeRange> ranges, const uint8_t* page) {
        std::sort(ranges.begin(), ranges.end(), [](auto a, auto b) { return a.offset < b.offset; });
        for (const AlcCodeRange range : ranges) {
            if (!ranges_.empty() && ranges_.back().offset + ranges_.back().size == range.offset) {
                ranges_.back().size += range.size;
            } else {
                ranges_.push_back(range);
            }
            bytes_.insert(bytes_.end(), page + range.offset, page + range.offset + range.size);
        }
    }

    [[nodiscard]] std::span<const AlcCodeRange> ranges() const { return ranges_; }

    [[nodiscard]] bool is_in(const uint8_t* page) const {
        const uint8_t* expected = bytes_.data();
        return std::all_of(ranges_.begin(), ranges_.end(), [&](AlcCodeRange range) {
            return std::memcmp(page + range.offset, std::exchange(expected, expected + range.size),
                               range.size) == 0;
        });
    }

private:
    std::vector<AlcCodeRange> ranges_;
    std::vector<uint8_t> bytes_;
};

class RetiredRegions {
public:
    struct Region {
        const CodeAddress* entry;
        CodeAddress code;
        Source source;
    };

    void keep(Region region) {
        if (regions_.size() < capacity) {
            regions_.push_back(std::move(region));
        } else {
            regions_[replaced_++ % capacity] = std::move(region);
        }
    }

    [[nodiscard]] const Region* find(const CodeAddress* entry, const uint8_t* page) const {
        const auto found =
            std::find_if(regions_.begin(), regions_.end(), [&](const Region& region) {
                return region.entry == entry && region.source.is_in(page);
            });
        return found == regions_.end() ? nullptr : &*found;
    }

private:
    static constexpr size_t capacity = 256;

    std::vector<Region> regions_;
    size_t replaced_ = 0;
};

} // namespace alcides::translator
