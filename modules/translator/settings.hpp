// How the operator wants the translator to work, and what it has counted.
#pragma once

#include <atomic>
#include <cstdint>

namespace alcides::translator {

// A change takes effect when the translator next starts over.
struct alignas(4) Settings {
    bool eager = false;    // translates everything at first sight
    bool checked = false;  // compares each run of translated code with the interpreter
    bool counting = false; // the counters that cost time
    bool perf_map = false;
};

// Several CPUs may lose each other's counts: these are for a profile, not for accounts.
class Counter {
public:
    void add(uint64_t amount = 1) { count_.store(value() + amount, std::memory_order_relaxed); }
    [[nodiscard]] uint64_t value() const { return count_.load(std::memory_order_relaxed); }

private:
    std::atomic<uint64_t> count_ = 0;
};

struct Counters {
    Counter regions;
    Counter instructions;
    Counter invalidations;
    Counter wandering_accesses;
    Counter flushes;
    Counter checks;
    Counter differences;

    // Only while counting.
    Counter exits;
    Counter bail_outs;
    Counter cold_blocks;
    Counter tlb_misses;
    uint64_t handler_calls = 0;
};

inline Settings settings;
inline Counters counters;

} // namespace alcides::translator
