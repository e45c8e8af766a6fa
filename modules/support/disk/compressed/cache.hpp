// The units that were used last, decompressed. One cache of bounded size serves all images.
#pragma once

#include "disk/shape.hpp"

#include <atomic>
#include <memory>

namespace alcides::disk::compressed {

using Contents = std::shared_ptr<const Buffer>;

// As much of the part at `offset` as there is.
inline void copy_part(ConstBytes contents, size_t offset, Bytes part) {
    const ConstBytes rest = contents.subspan(std::min(offset, contents.size()));
    std::copy_n(rest.begin(), std::min(rest.size(), part.size()), part.begin());
}

// The settings of the CCKD statement.
struct Tuning {
    std::atomic<int> algorithm = -1; // in place of each file's own
    std::atomic<int> level = -1;
    std::atomic<int> read_ahead = 4; // units
    std::atomic<int> cache_megabytes = 64;
    std::atomic<int> sync_each_write = 0;
};
inline Tuning tuning;

struct CacheStatistics {
    uint64_t hits;
    uint64_t misses;
    uint64_t bytes;
};

// Null if it is not there.
Contents find_cached(const void* image, uint32_t unit);
bool is_cached(const void* image, uint32_t unit);
void add_to_cache(const void* image, uint32_t unit, Contents contents);
void drop_from_cache(const void* image);
void drop_from_cache(const void* image, uint32_t unit);
CacheStatistics cache_statistics();

} // namespace alcides::disk::compressed
