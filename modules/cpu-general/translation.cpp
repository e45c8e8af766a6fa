// Translating and scanning through tables. Only the table entries that are used are accessed.
#include "operands/fields.hpp"
#include "operands/stream.hpp"
#include "tables.hpp"

namespace alcides::general {
namespace {

constexpr unsigned byte_table_size = 256;

// Between the lowest and the highest argument there is no page that neither of them is in.
[[gnu::noinline]] void translate_slowly(Cpu& cpu, Address operand, uint32_t length, Address table) {
    access_field(cpu, operand, length, Access::check_store);
    uint8_t arguments[byte_table_size];
    access_field(cpu, operand, length, Access::fetch).copy_to(arguments);
    unsigned lowest = arguments[0];
    unsigned highest = lowest;
    for (uint32_t at = 1; at < length; ++at) {
        lowest = arguments[at] < lowest ? arguments[at] : lowest;
        highest = arguments[at] > highest ? arguments[at] : highest;
    }
    const Field entries =
        access_field(cpu, cpu.advance(table, lowest), highest - lowest + 1, Access::fetch);
    const Field results = access_field(cpu, operand, length, Access::store);
    for (uint32_t at = 0; at < length; ++at) {
        results[at] = entries[arguments[at] - lowest];
    }
}

void translate_field(Cpu& cpu, Address operand, uint32_t length, Address table) {
    uint8_t* const bytes = cached_bytes(cpu, operand, length, Access::store);
    const uint8_t* const entries = cached_bytes(cpu, table, byte_table_size, Access::fetch);
    if (bytes == nullptr || entries == nullptr) {
        translate_slowly(cpu, operand, length, table);
        return;
    }
#pragma GCC unroll 4
    for (uint32_t at = 0; at < length; ++at) {
        bytes[at] = entries[bytes[at]];
    }
}

void translate(Cpu& cpu, SSa insn) {
    translate_field(cpu, insn.address1(cpu), insn.length, insn.address2(cpu));
}

struct Hit {
    uint32_t offset;
    uint8_t function; // zero if the scan found nothing
};

template <class Lookup> Hit scan(uint32_t length, Lookup function_at) {
#pragma GCC unroll 4
    for (uint32_t offset = 0; offset < length; ++offset) {
        if (const uint8_t function = function_at(offset); function != 0) {
            return {offset, function};
        }
    }
    return {length, 0};
}

enum class Direction : int8_t { forward = 1, reverse = -1 };

template <Direction Way> constexpr uint64_t step(uint64_t bytes) {
    return Way == Direction::forward ? bytes : -bytes;
}

template <Direction Way> Hit scan_field(Cpu& cpu, Address start, uint32_t length, Address table) {
    const uint32_t before = Way == Direction::forward ? 0 : length - 1;
    const uint8_t* const bytes =
        cached_bytes(cpu, cpu.advance(start, -uint64_t{before}), length, Access::fetch);
    const uint8_t* const entries = cached_bytes(cpu, table, byte_table_size, Access::fetch);
    if (bytes != nullptr && entries != nullptr) [[likely]] {
        return scan(length, [&](uint32_t at) { return entries[bytes[before + step<Way>(at)]]; });
    }
    return scan(length, [&](uint32_t at) {
        const auto argument = fetch<uint8_t>(cpu, cpu.advance(start, step<Way>(at)));
        return fetch<uint8_t>(cpu, cpu.advance(table, argument));
    });
}

template <Direction Way> void translate_and_test(Cpu& cpu, SSa insn) {
    const Address start = insn.address1(cpu);
    const Hit hit = scan_field<Way>(cpu, start, insn.length, insn.address2(cpu));
    if (hit.function == 0) {
        cpu.set_cc(0);
        return;
    }
    const uint64_t address = cpu.advance(start, step<Way>(hit.offset)).value;
    if constexpr (Way == Direction::forward) {
        mark_address(cpu, address);
    } else {
        cpu.gr[1] = (cpu.gr[1] & ~cpu.psw.address_mask) | address;
    }
    cpu.gr[2] = with_bits(cpu.gr[2], 56, 63, hit.function);
    cpu.set_cc(hit.offset + 1 == insn.length ? 2 : 1);
}

constexpr Instruction rows[] = {
    {0xDC, "TR", since_s370, run<translate>},
    {0xDD, "TRT", since_s370, run<translate_and_test<Direction::forward>>},
    {0xD0, "TRTR", retrofit_esa390, run<translate_and_test<Direction::reverse>>,
     extended_translation_3},
};

} // namespace

constexpr Table translation{rows};

} // namespace alcides::general
