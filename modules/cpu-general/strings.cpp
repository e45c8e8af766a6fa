// Strings that end at the character in general register 0. Nothing past the page of that character
// is accessed.
#include "operands/fields.hpp"
#include "operands/stream.hpp"
#include "results.hpp"
#include "tables.hpp"

namespace alcides::general {
namespace {

// A search or comparison may not end with condition code 3 before this many bytes.
constexpr uint64_t fewest_bytes = 256;

template <class Character> Character sought_character(Cpu& cpu) {
    cpu.require(cpu.gpr<uint32_t>(0) == cpu.gpr<Character>(0));
    return cpu.gpr<Character>(0);
}

void compare_logical_string(Cpu& cpu, RRE insn) {
    const auto end = sought_character<uint8_t>(cpu);
    Address first = cpu.address_in(insn.r1);
    Address second = cpu.address_in(insn.r2);
    unsigned code = partial_completion;
    for (uint64_t done = 0; code == partial_completion && done < fewest_bytes;) {
        const AlcSpan left = access_page(cpu, first, whole_page, Access::fetch);
        const AlcSpan right = access_page(cpu, second, left.size, Access::fetch);
        const uint64_t equal =
            equal_prefix(left.bytes, right.bytes, offset_of(end, left.bytes, right.size));
        if (equal < right.size) {
            // The ending character is lower than any other.
            const auto rank = [&](uint8_t character) { return character == end ? -1 : character; };
            code = comparison_code(rank(left.bytes[equal]), rank(right.bytes[equal]));
        }
        first = cpu.advance(first, equal);
        second = cpu.advance(second, equal);
        done += equal;
    }
    if (code != 0) {
        cpu.set_address(insn.r1, first.value);
        cpu.set_address(insn.r2, second.value);
    }
    cpu.set_cc(code);
}

void move_string(Cpu& cpu, RRE insn) {
    const auto end = sought_character<uint8_t>(cpu);
    const Address target = cpu.address_in(insn.r1);
    const Address source = cpu.address_in(insn.r2);
    const AlcSpan from =
        access_page(cpu, source, bytes_left_in_page(cpu, target.value), Access::fetch);
    const uint64_t length = offset_of(end, from.bytes, from.size);
    const bool ended = length < from.size;
    const AlcSpan to = access_page(cpu, target, length + uint64_t{ended}, Access::store);
    move_bytes(to.bytes, from.bytes, to.size);
    cpu.set_address(insn.r1, target.value + length);
    if (!ended) {
        cpu.set_address(insn.r2, source.value + length);
    }
    cpu.set_cc(ended ? 1 : partial_completion);
}

constexpr unsigned found = 1;
constexpr unsigned not_found = 2;

void search_string(Cpu& cpu, RRE insn) {
    const auto sought = sought_character<uint8_t>(cpu);
    const uint64_t end = cpu.wrap(cpu.gr[insn.r1]);
    Address next = cpu.address_in(insn.r2);
    for (uint64_t done = 0; next.value != end;) {
        if (done >= fewest_bytes) {
            cpu.set_address(insn.r2, next.value);
            cpu.set_cc(partial_completion);
            return;
        }
        const uint64_t most = done == 0 ? whole_page : fewest_bytes - done;
        const AlcSpan span =
            access_page(cpu, next, smaller(most, cpu.wrap(end - next.value)), Access::fetch);
        const uint64_t offset = offset_of(sought, span.bytes, span.size);
        next = cpu.advance(next, offset);
        if (offset < span.size) {
            cpu.set_address(insn.r1, next.value);
            cpu.set_cc(found);
            return;
        }
        done += offset;
    }
    cpu.set_cc(not_found);
}

void search_string_unicode(Cpu& cpu, RRE insn) {
    const auto sought = sought_character<uint16_t>(cpu);
    Address next = cpu.address_in(insn.r2);
    // An odd length takes in the whole of the last character.
    const uint64_t end = cpu.wrap(cpu.gr[insn.r1] + ((cpu.gr[insn.r1] ^ next.value) & 1));
    for (uint64_t count = 0; count < fewest_bytes; ++count, next = cpu.advance(next, 2)) {
        if (next.value == end) {
            cpu.set_cc(not_found);
            return;
        }
        if (fetch<uint16_t>(cpu, next) == sought) {
            cpu.set_address(insn.r1, next.value);
            cpu.set_cc(found);
            return;
        }
    }
    cpu.set_address(insn.r2, next.value);
    cpu.set_cc(partial_completion);
}

constexpr Instruction rows[] = {
    {0xB25D, "CLST", retrofit_esa390, run<compare_logical_string>},
    {0xB255, "MVST", retrofit_esa390, run<move_string>},
    {0xB25E, "SRST", retrofit_esa390, run<search_string>},
    {0xB9BE, "SRSTU", retrofit_esa390, run<search_string_unicode>, extended_translation_3},
};

} // namespace

constexpr Table strings{rows};

} // namespace alcides::general
