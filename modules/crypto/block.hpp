// A cipher block of up to 16 bytes, and arithmetic on blocks in GF(2^128).
#pragma once

#include "operands/packed.hpp"

#include <array>

namespace alcides::crypto {

inline constexpr unsigned longest_block = 16;

// A shorter block is at the left.
struct Block : std::array<uint8_t, longest_block> {
    static Block from(const Field& field) {
        Block block{};
        field.copy_to(block.data());
        return block;
    }

    friend Block operator^(Block first, const Block& second) {
        for (unsigned at = 0; at < longest_block; ++at) {
            first[at] ^= second[at];
        }
        return first;
    }
};

// Bit n, counted from the right, is the coefficient of x to the n. XTS stores this little-endian.
using Polynomial = Quadword;

inline Polynomial to_polynomial(const Block& block) {
    return quadword(load_little<uint64_t>(&block[8]), load_little<uint64_t>(block.data()));
}

inline Block to_block(Polynomial polynomial) {
    Block block{};
    store_little(block.data(), static_cast<uint64_t>(polynomial));
    store_little(&block[8], static_cast<uint64_t>(polynomial >> 64));
    return block;
}

constexpr Polynomial times_x(Polynomial value) {
    constexpr Polynomial x_to_the_128th = 0x87;
    return value << 1 ^ (-(value >> 127) & x_to_the_128th);
}

constexpr Polynomial product(Polynomial first, Polynomial second) {
    Polynomial total = 0;
    for (; second != 0; second >>= 1, first = times_x(first)) {
        total ^= -(second & 1) & first;
    }
    return total;
}

} // namespace alcides::crypto
