// An instruction's text, as AlcHandler describes it.
#pragma once

#include <cstdint>

namespace alcides {

// In bytes. The first two bits decide it.
constexpr unsigned instruction_length(uint64_t text) {
    return (0x6442U >> (text >> 62 << 2)) & 0xF;
}

} // namespace alcides
