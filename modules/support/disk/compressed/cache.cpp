#include "disk/compressed/cache.hpp"

#include <list>
#include <map>
#include <mutex>

namespace alcides::disk::compressed {
namespace {

using Key = std::pair<const void*, uint32_t>;

struct Cached {
    Key key;
    Contents contents;
};

// What an entry takes besides its contents, so that empty tracks are bounded too.
constexpr uint64_t overhead = 256;

std::mutex mutex;
std::list<Cached> by_age; // the newest first
std::map<Key, std::list<Cached>::iterator> by_key;
CacheStatistics statistics{};

void evict(std::list<Cached>::iterator cached) {
    statistics.bytes -= cached->contents->capacity() + overhead;
    by_key.erase(cached->key);
    by_age.erase(cached);
}

} // namespace

Contents find_cached(const void* image, uint32_t unit) {
    const std::scoped_lock lock{mutex};
    const auto found = by_key.find({image, unit});
    if (found == by_key.end()) {
        ++statistics.misses;
        return nullptr;
    }
    ++statistics.hits;
    by_age.splice(by_age.begin(), by_age, found->second);
    return found->second->contents;
}

bool is_cached(const void* image, uint32_t unit) {
    const std::scoped_lock lock{mutex};
    return by_key.contains({image, unit});
}

void add_to_cache(const void* image, uint32_t unit, Contents contents) {
    const Key key{image, unit};
    const std::scoped_lock lock{mutex};
    if (const auto old = by_key.find(key); old != by_key.end()) {
        evict(old->second);
    }
    statistics.bytes += contents->capacity() + overhead;
    by_age.push_front({key, std::move(contents)});
    by_key.emplace(key, by_age.begin());
    while (statistics.bytes > static_cast<uint64_t>(tuning.cache_megabytes) << 20U) {
        evict(std::prev(by_age.end()));
    }
}

void drop_from_cache(const void* image) {
    const std::scoped_lock lock{mutex};
    for (auto next = by_key.lower_bound({image, 0});
         next != by_key.end() && next->first.first == image;) {
        evict((next++)->second);
    }
}

void drop_from_cache(const void* image, uint32_t unit) {
    const std::scoped_lock lock{mutex};
    if (const auto found = by_key.find({image, unit}); found != by_key.end()) {
        evict(found->second);
    }
}

CacheStatistics cache_statistics() {
    const std::scoped_lock lock{mutex};
    return statistics;
}

} // namespace alcides::disk::compressed
