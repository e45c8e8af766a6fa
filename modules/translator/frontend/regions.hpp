// Choosing the instructions of a region, and lifting them.
#pragma once

#include "frontend/lifter.hpp"

#include <alcides/fast/engine.h>

#include <bitset>
#include <functional>
#include <optional>

namespace alcides::translator {

inline constexpr unsigned longest_instruction = 6;

struct PageView {
    const uint8_t* in_storage;
    const uint8_t* copy; // which nothing changes, with eight readable bytes after its end
    const std::bitset<2048>& patched; // the halfwords that the program keeps storing into
    std::function<bool(unsigned offset)> worth_following; // a branch's target

    [[nodiscard]] uint64_t text_at(unsigned offset) const {
        const auto bytes = load_big<uint64_t>(copy + offset);
        return bytes & bit_mask(0, 8 * instruction_length(bytes) - 1);
    }

    // Bit n stands for the instruction's halfword n. It must end in the page.
    [[nodiscard]] unsigned patched_halfwords(unsigned offset) const {
        unsigned found = 0;
        for (unsigned n = 0; n < instruction_length(text_at(offset)) / 2; ++n) {
            found |= patched[offset / 2 + n] ? 1U << n : 0;
        }
        return found;
    }
};

// The region that begins at the CPU's instruction. `depends_on` gets the bytes that it stands for.
Region decode_region(const Surroundings& machine, const PageView& page,
                     std::vector<AlcCodeRange>& depends_on);

} // namespace alcides::translator
