// The operands of COMPRESSION CALL.
#pragma once

#include "operands/stream.hpp"

#include <alcides/fast/formats.hpp>

namespace alcides::compression {

// Condition codes.
enum Ending : uint8_t { source_ended, target_full, unfinished = partial_completion };

// Indexes below this stand for the character with the same value.
inline constexpr unsigned alphabet_size = 256;
inline constexpr unsigned longest_symbol = 260;
inline constexpr uint64_t entry_size = 8;

// The CPU-determined amount, after which the condition code is 3.
inline constexpr uint64_t symbols_at_a_time = 8192;

struct Call {
    Call(Cpu& cpu, RRE insn)
        : cpu(cpu), target(cpu, insn.r1), source(cpu, insn.r2),
          options(cpu.gr[0]), dictionary{cpu.wrap(cpu.gr[1] & ~uint64_t{0xFFF}), insn.r2},
          bit_number(static_cast<unsigned>(bits(cpu.gr[1], 61, 63))) {
        cpu.require(index_width() >= 9 && index_width() <= 13);
    }

    [[nodiscard]] bool translates_symbols() const { return bit(options, 47); }
    [[nodiscard]] unsigned index_width() const {
        return 8 + static_cast<unsigned>(bits(options, 48, 51));
    }
    [[nodiscard]] bool has_long_sibling_descriptors() const { return bit(options, 54); }
    [[nodiscard]] bool expands() const { return bit(options, 55); }

    // How many bytes of the compressed operand the next index symbol touches.
    [[nodiscard]] unsigned index_bytes() const { return (bit_number + index_width() + 7) / 8; }

    // How many bits of those bytes lie to the right of it.
    [[nodiscard]] unsigned spare_bits() const {
        return 8 * index_bytes() - bit_number - index_width();
    }

    void pass_index(Stream& compressed) {
        bit_number += index_width();
        compressed.advance(bit_number / 8);
        bit_number %= 8;
    }

    [[nodiscard]] uint64_t entry(uint64_t index) const {
        return fetch<uint64_t>(cpu, cpu.advance(dictionary, index * entry_size));
    }

    void require_valid(bool condition) const {
        if (!condition) [[unlikely]] {
            cpu.raise(DataCode::general_operand);
        }
    }

    void commit() const {
        target.commit();
        source.commit();
        cpu.gr[1] = with_bits(cpu.gr[1], 61, 63, bit_number);
    }

    Cpu& cpu;
    Stream target;
    Stream source;
    uint64_t options;
    Address dictionary;
    unsigned bit_number; // of the next unused bit in the compressed operand's current byte
};

constexpr uint8_t byte_of(uint64_t entry, unsigned number) {
    return static_cast<uint8_t>(bits(entry, 8 * number, 8 * number + 7));
}

Ending compress(Call& call);
Ending expand(Call& call);

} // namespace alcides::compression
