// The unused spaces of a compressed file.
#pragma once

#include "disk/compressed/layout.hpp"

#include <map>
#include <set>

namespace alcides::disk::compressed {

class FreeSpace {
public:
    // A free space must hold a link of the chain that lists them, in the wide form too.
    static constexpr uint64_t least_size = 16;

    explicit FreeSpace(uint64_t end = 0) : end_(end) {}

    // The smallest hole before `limit` that has the size. It gives a little more than that rather
    // than leave a sliver, unless the size must be exact.
    std::optional<Space> take_hole(uint64_t size, bool exact, uint64_t limit = UINT64_MAX);

    // Moves the end of the file.
    Space take_end(uint64_t size);

    // A space at the end moves the end back.
    void release(Space space);

    [[nodiscard]] uint64_t end() const { return end_; }
    [[nodiscard]] uint64_t total() const { return total_; }
    [[nodiscard]] std::vector<Space> holes() const;

private:
    void add(Space hole);
    void remove(Space hole);

    uint64_t end_;
    uint64_t total_ = 0;
    std::map<uint64_t, uint64_t> size_by_offset_;
    std::set<std::pair<uint64_t, uint64_t>> by_size_;
};

} // namespace alcides::disk::compressed
