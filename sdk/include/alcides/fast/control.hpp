// The kernel's services to the rarer control instructions.
#pragma once

#include <alcides/fast/control.h>
#include <alcides/fast/cpu.hpp>

namespace alcides {

inline const AlcControlTable& kernel_control() { return *kernel().control; }

inline uint64_t tod_offset_at(const AlcEpisode& episode, uint64_t physical_clock) {
    __extension__ using Product = __int128;
    const Product drift = Product{physical_clock - episode.start} * episode.rate;
    return episode.base_offset + static_cast<uint64_t>(drift >> 44);
}

} // namespace alcides
