// Between 16-byte packed numbers and strings of up to 32 ASCII or Unicode digits.
#include "operands/packed.hpp"
#include "tables.hpp"

namespace alcides::decimal {
namespace {

struct SSf : SSa {
    static constexpr const char* syntax = "m16,l32:8.8";
};

constexpr unsigned packed_size = 16;
constexpr unsigned most_characters = 32;
constexpr uint8_t character_zero = 0x30;

template <class Character> void require_whole_characters(Cpu& cpu, unsigned length) {
    cpu.require(length % sizeof(Character) == 0 && length / sizeof(Character) <= most_characters);
}

template <class Character> void pack(Cpu& cpu, SSf insn) {
    require_whole_characters<Character>(cpu, insn.length);
    const Field source = access_field(cpu, insn.address2(cpu), insn.length, Access::fetch);
    Digits digits = 0;
    for (unsigned at = sizeof(Character) - 1; at < insn.length; at += sizeof(Character)) {
        digits = digits << 4 | (source[at] & 0xFU);
    }
    write_number(access_field(cpu, insn.address1(cpu), packed_size, Access::store),
                 Decimal{digits, false}.packed());
}

template <class Character> void unpack(Cpu& cpu, SSa insn) {
    require_whole_characters<Character>(cpu, insn.length);
    const Quadword packed =
        read_number(access_field(cpu, insn.address2(cpu), packed_size, Access::fetch));
    uint8_t characters[most_characters * sizeof(Character)];
    Digits digits = packed >> 4;
    for (unsigned end = insn.length; end != 0; end -= sizeof(Character), digits >>= 4) {
        store_big(characters + end - sizeof(Character),
                  static_cast<Character>(character_zero | rightmost(digits, 1)));
    }
    access_field(cpu, insn.address1(cpu), insn.length, Access::store).copy_from(characters);
    cpu.set_cc(is_sign(sign_of(packed)) ? unsigned{is_minus(sign_of(packed))} : 3);
}

constexpr Instruction rows[] = {
    {0xE9, "PKA", retrofit_esa390, run<pack<uint8_t>>, extended_translation_2},
    {0xE1, "PKU", retrofit_esa390, run<pack<uint16_t>>, extended_translation_2},
    {0xEA, "UNPKA", retrofit_esa390, run<unpack<uint8_t>>, extended_translation_2},
    {0xE2, "UNPKU", retrofit_esa390, run<unpack<uint16_t>>, extended_translation_2},
};

} // namespace

constexpr Table characters{rows};

} // namespace alcides::decimal
