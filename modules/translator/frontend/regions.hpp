// Choosing the instructions of a region, and lifting them.
#pragma once

#include "frontend/lifter.hpp"

#include <alcides/fast/engine.h>

#include <functional>

namespace alcides::translator {

struct PageView {
    const uint8_t* bytes;
    std::function<bool(unsigned offset)> worth_following;              // a branch's target
    std::function<bool(unsigned offset, unsigned length)> is_volatile; // the program patches it
};

// The region that begins at the CPU's instruction. `depends_on` gets the bytes that it stands for.
Region decode_region(const Surroundings& machine, const PageView& page,
                     std::vector<AlcCodeRange>& depends_on);

} // namespace alcides::translator
