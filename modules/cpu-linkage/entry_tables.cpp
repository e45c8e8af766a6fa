#include "entry_tables.hpp"

#include "address_spaces.hpp"
#include "privileged/real_storage.hpp"

namespace alcides::linkage {
namespace {

void require_found(Cpu& cpu, PcNumber number, bool found, Exception otherwise) {
    if (!found) {
        cpu.exception.translation_id = number.raw;
        cpu.raise(otherwise);
    }
}

// A table entry whose first bit is its invalid bit.
template <class T> T fetch_valid(Cpu& cpu, PcNumber number, uint64_t address, Exception otherwise) {
    const auto entry = fetch_real<T>(cpu, table_address(cpu, address));
    require_found(cpu, number, !bit(entry, 0), otherwise);
    return entry;
}

// These two return the designation of an entry table.
uint32_t search_linkage_table(Cpu& cpu, uint32_t designation, PcNumber number) {
    const uint64_t index = bits(number.raw, 12, 23);
    require_found(cpu, number, index / 32 <= bits(designation, 25, 31), Exception::lx_translation);
    const auto entry =
        fetch_valid<uint32_t>(cpu, number, (designation & bit_mask<uint32_t>(1, 24)) + 4 * index,
                              Exception::lx_translation);
    cpu.require(!cpu.is(Architecture::s370) || bits(entry, 1, 7) == 0,
                Exception::pc_translation_specification);
    return entry;
}

uint32_t search_both_linkage_tables(Cpu& cpu, uint32_t designation, PcNumber number) {
    constexpr auto origin_bits = bit_mask<uint32_t>(1, 23);
    const uint64_t first_index = number.numeric_part() >> 13;
    const uint64_t second_index = bits(number.raw, 19, 23);
    require_found(cpu, number, first_index / 64 <= bits(designation, 24, 31),
                  Exception::lfx_translation);
    const auto first = fetch_valid<uint32_t>(
        cpu, number, (designation & origin_bits) + 4 * first_index, Exception::lfx_translation);
    const auto second = fetch_valid<uint64_t>(cpu, number, (first & origin_bits) + 8 * second_index,
                                              Exception::lsx_translation);
    const uint64_t sequence = bits(second, 32, 63);
    require_found(cpu, number, sequence == 0 || sequence == bits(cpu.gr[15], 0, 31),
                  Exception::lste_sequence);
    return static_cast<uint32_t>(bits(second, 0, 31));
}

Entry decode(Cpu& cpu, const Big<uint32_t> (&word)[8]) {
    const bool zarch = cpu.is(Architecture::zarch);
    const uint32_t authorization = word[zarch ? 2 : 0];
    const uint64_t address = load_big<uint64_t>(word) & ~uint64_t{1};
    const bool wide = zarch && bit<uint32_t>(word[4], 1);
    const Entry entry{
        .destination = wide ? Destination{address, addressing_64} : Destination::from_word(address),
        .problem_state = bit<uint32_t>(word[1], 31),
        .authorization_key_mask = static_cast<uint16_t>(authorization >> 16),
        .asn = static_cast<uint16_t>(authorization),
        .key_mask = static_cast<uint16_t>(word[3] >> 16),
        .parameter = zarch ? load_big<uint64_t>(&word[6]) : uint32_t{word[2]},
        .controls = word[4],
        .aste_origin = spaces::block_origin(word[5]),
    };
    cpu.require(entry.destination.fits_mode() &&
                    (!cpu.is(Architecture::s370) || entry.destination.mode == addressing_24),
                Exception::pc_translation_specification);
    return entry;
}

} // namespace

PcNumber::PcNumber(const Cpu& cpu, uint64_t address)
    : raw(static_cast<uint32_t>(address)), is_long(bit(address, 44) && reuses_numbers(cpu)) {
    if (!is_long) {
        raw = bits(raw, 12, 31);
    }
}

uint32_t linkage_table_designation(Cpu& cpu) {
    const uint32_t designation =
        address_space_functions(cpu)
            ? fetch_aste(cpu, spaces::block_origin(cpu.cr[5])).linkage_table(cpu)
            : static_cast<uint32_t>(cpu.cr[5]);
    require_mode(cpu, bit(designation, 0));
    return designation;
}

Entry translate_pc_number(Cpu& cpu, uint32_t designation, PcNumber number) {
    const uint32_t table = reuses_numbers(cpu)
                               ? search_both_linkage_tables(cpu, designation, number)
                               : search_linkage_table(cpu, designation, number);
    const uint64_t index = bits(number.raw, 24, 31);
    require_found(cpu, number, index / 4 <= bits(table, 26, 31), Exception::ex_translation);
    Big<uint32_t> words[8]{};
    const uint64_t size = address_space_functions(cpu) ? sizeof words : sizeof words / 2;
    fetch_real_bytes(cpu, table_address(cpu, spaces::block_origin(table) + size * index), words,
                     size);
    return decode(cpu, words);
}

} // namespace alcides::linkage
