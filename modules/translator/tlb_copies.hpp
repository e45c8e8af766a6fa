// The copies of TLB entries that translated accesses keep for themselves.
#pragma once

#include "backend/backend.hpp"

#include <alcides/fast/engine.h>

namespace alcides::translator {

// Fills the entry that missed, if that is a copy. Returns whether the access should give its copy
// up. While misses are frequent enough to matter, one in so many is told to, and so the accesses
// that miss most are the first to go.
inline bool copy_entry(Cpu& cpu, MissedAccess access, uint32_t entry, AlcTlbEntry original) {
    constexpr uint64_t sample = 32;
    constexpr uint64_t tolerable_interval = 4096; // a microsecond, in TOD units

    if (entry < offsetof(AlcEngineTlb, copies)) {
        return false;
    }
    auto& tlb = *reinterpret_cast<AlcEngineTlb*>(cpu.tlb[access.space]);
    const size_t index = (entry - offsetof(AlcEngineTlb, copies)) / sizeof(AlcTlbEntry);
    const unsigned unit = span_unit(access);
    original.doubleword_span = original.size < unit ? 0 : original.size - unit + 1;
    if (std::exchange(tlb.copies[index], original).bytes == nullptr) {
        tlb.filled[tlb.filled_count++] = static_cast<uint16_t>(index);
    }
    if (++cpu.engine[misses_slot] % sample != 0) {
        return false;
    }
    const uint64_t now = kernel().tod();
    return now - std::exchange(cpu.engine[missed_since_slot], now) < sample * tolerable_interval;
}

} // namespace alcides::translator
