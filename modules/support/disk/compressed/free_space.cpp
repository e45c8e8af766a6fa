#include "disk/compressed/free_space.hpp"

namespace alcides::disk::compressed {

std::optional<Space> FreeSpace::take_hole(uint64_t size, bool exact, uint64_t limit) {
    for (auto next = by_size_.lower_bound({size, 0}); next != by_size_.end(); ++next) {
        const Space hole{next->second, next->first};
        const bool leaves_sliver = hole.size != size && hole.size < size + least_size;
        if (hole.offset >= limit || (exact && leaves_sliver)) {
            continue;
        }
        remove(hole);
        if (hole.size < size + least_size) {
            return hole;
        }
        add({hole.offset + size, hole.size - size});
        return Space{hole.offset, size};
    }
    return std::nullopt;
}

Space FreeSpace::take_end(uint64_t size) {
    end_ += size;
    return {end_ - size, size};
}

void FreeSpace::release(Space space) {
    if (const auto after = size_by_offset_.find(space.end()); after != size_by_offset_.end()) {
        space.size += after->second;
        remove({after->first, after->second});
    }
    if (auto before = size_by_offset_.lower_bound(space.offset);
        before != size_by_offset_.begin()) {
        --before;
        if (const Space hole{before->first, before->second}; hole.end() == space.offset) {
            space = {hole.offset, hole.size + space.size};
            remove(hole);
        }
    }
    if (space.end() == end_) {
        end_ = space.offset;
    } else {
        add(space);
    }
}

std::vector<Space> FreeSpace::holes() const {
    std::vector<Space> all;
    all.reserve(size_by_offset_.size());
    for (const auto& [offset, size] : size_by_offset_) {
        all.push_back({offset, size});
    }
    return all;
}

void FreeSpace::add(Space hole) {
    size_by_offset_.emplace(hole.offset, hole.size);
    by_size_.emplace(hole.size, hole.offset);
    total_ += hole.size;
}

void FreeSpace::remove(Space hole) {
    size_by_offset_.erase(hole.offset);
    by_size_.erase({hole.size, hole.offset});
    total_ -= hole.size;
}

} // namespace alcides::disk::compressed
