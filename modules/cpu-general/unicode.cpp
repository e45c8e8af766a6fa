// Conversions among UTF-8, UTF-16 and UTF-32, and long operands of two-byte characters.
#include "operands.hpp"
#include "operands/stream.hpp"
#include "results.hpp"
#include "tables.hpp"

namespace alcides::general {
namespace {

// Condition codes of the conversions.
enum Ending : uint8_t { source_ended, target_full, invalid_character };

constexpr uint64_t characters_at_a_time = 4096;

struct Character {
    uint32_t code = 0;
    unsigned size = 0;            // in the source; zero if there is no character, and then:
    Ending ending = source_ended; // why not
};

constexpr Character invalid{.ending = invalid_character};
constexpr uint32_t first_supplementary = 0x1'0000;
constexpr uint32_t last_code = 0x10'FFFF;
constexpr uint32_t high_surrogates = 0xD800;
constexpr uint32_t low_surrogates = 0xDC00;
constexpr uint32_t surrogate_bits = 0x3FF;

constexpr bool is_among(uint32_t surrogates, uint32_t code) {
    return (code & ~surrogate_bits) == surrogates;
}

struct Utf8 {
    static constexpr unsigned unit = 1;

    static constexpr unsigned size_of(uint32_t code) {
        return 1 + unsigned{code >= 0x80} + unsigned{code >= 0x800} +
               unsigned{code >= first_supplementary};
    }

    static Character decode(const Stream& source, bool well_formed) {
        const auto lead = source.peek<uint8_t>();
        const auto size = static_cast<unsigned>(std::countl_one(lead));
        if (size == 0) {
            return {lead, 1};
        }
        if (size == 1 || size > 4 || (well_formed && (lead < 0xC2 || lead > 0xF4))) {
            return invalid;
        }
        if (source.length() < size) {
            return {};
        }
        uint32_t code = lead & 0x7FU >> size;
        bool continued = true;
        for (unsigned at = 1; at < size; ++at) {
            const auto next = source.peek<uint8_t>(at);
            continued = continued && std::countl_one(next) == 1;
            code = code << 6 | (next & 0x3FU);
        }
        const bool proper = continued && size_of(code) == size && code <= last_code &&
                            !is_among(high_surrogates, code) && !is_among(low_surrogates, code);
        return proper || !well_formed ? Character{code, size} : invalid;
    }

    static bool encode(Cpu& cpu, Stream& target, uint32_t code, bool /*paired*/) {
        const unsigned size = size_of(code);
        if (target.length() < size) {
            return false;
        }
        const Field bytes = access_field(cpu, target.address(), size, Access::store);
        for (unsigned at = size - 1; at > 0; --at, code >>= 6) {
            bytes[at] = static_cast<uint8_t>(0x80 | (code & 0x3F));
        }
        bytes[0] = static_cast<uint8_t>(size == 1 ? code : 0xFF00U >> size | code);
        target.advance(size);
        return true;
    }

    // Four bytes make a surrogate pair, even for a code that does not need one.
    static bool is_paired(Character character) { return character.size == 4; }
};

template <class T> bool put_if_room(Stream& target, T value) {
    const bool room = target.length() >= sizeof value;
    if (room) {
        target.put(value);
    }
    return room;
}

struct Utf16 {
    static constexpr unsigned unit = 2;

    static Character decode(const Stream& source, bool well_formed) {
        const uint32_t high = source.peek<uint16_t>();
        if (!is_among(high_surrogates, high)) {
            return {high, 2};
        }
        if (source.length() < 4) {
            return {};
        }
        const uint32_t low = source.peek<uint16_t>(2);
        if (well_formed && !is_among(low_surrogates, low)) {
            return invalid;
        }
        return {first_supplementary + ((high & surrogate_bits) << 10 | (low & surrogate_bits)), 4};
    }

    static bool encode(Cpu& /*cpu*/, Stream& target, uint32_t code, bool paired) {
        if (!paired) {
            return put_if_room(target, static_cast<uint16_t>(code));
        }
        const uint32_t high =
            high_surrogates | ((code - first_supplementary) >> 10 & surrogate_bits);
        return put_if_room(target, high << 16 | low_surrogates | (code & surrogate_bits));
    }

    static bool is_paired(Character character) { return character.size == 4; }
};

struct Utf32 {
    static constexpr unsigned unit = 4;

    static Character decode(const Stream& source, bool /*well_formed*/) {
        const auto code = source.peek<uint32_t>();
        return code > last_code || is_among(high_surrogates, code) ? invalid : Character{code, 4};
    }

    static bool encode(Cpu& /*cpu*/, Stream& target, uint32_t code, bool /*paired*/) {
        return put_if_room(target, code);
    }

    static bool is_paired(Character character) { return character.code >= first_supplementary; }
};

template <class From, class To> unsigned convert_characters(Cpu& cpu, RRFc insn) {
    Stream target{cpu, insn.r1};
    Stream source{cpu, insn.r2};
    const bool well_formed = insn.m3 % 2 != 0;
    for (uint64_t count = 0; source.length() >= From::unit; ++count) {
        // A full target outranks the next character, which CU12 alone looks at while any room is
        // left.
        if (target.length() < (From::unit == 1 && To::unit == 2 ? 1 : To::unit)) {
            return target_full;
        }
        if (count == characters_at_a_time) {
            return partial_completion;
        }
        const Character character = From::decode(source, well_formed);
        if (character.size == 0) {
            return character.ending;
        }
        if (!To::encode(cpu, target, character.code, From::is_paired(character))) {
            return target_full;
        }
        source.advance(character.size);
        target.commit();
        source.commit();
    }
    return source_ended;
}

template <class From, class To> void convert(Cpu& cpu, RRFc insn) {
    cpu.set_cc(convert_characters<From, To>(cpu, insn));
}

struct UnicodeOperands {
    UnicodeOperands(Cpu& cpu, Esa<RSY> insn)
        : first(cpu, insn.r1), third(cpu, insn.r3),
          pad(static_cast<uint16_t>(insn.address(cpu).value)) {
        cpu.require((first.length() | third.length()) % 2 == 0);
    }

    [[nodiscard]] uint16_t next(const Stream& operand) const {
        return operand.empty() ? pad : operand.peek<uint16_t>();
    }

    void advance() {
        first.advance(smaller(first.length(), 2));
        third.advance(smaller(third.length(), 2));
    }

    void commit() const {
        first.commit();
        third.commit();
    }

    Stream first;
    Stream third;
    uint16_t pad;
};

void move_long_unicode(Cpu& cpu, Esa<RSY> insn) {
    UnicodeOperands operands{cpu, insn};
    const unsigned code = comparison_code(operands.first.length(), operands.third.length());
    const uint64_t in_pages = bytes_left_in_pages(cpu, operands.first, operands.third);
    for (uint64_t done = 0; done < in_pages && !operands.first.empty(); done += 2) {
        store(cpu, operands.first.address(), operands.next(operands.third));
        operands.advance();
        operands.commit();
    }
    cpu.set_cc(operands.first.empty() ? code : partial_completion);
}

void compare_logical_long_unicode(Cpu& cpu, Esa<RSY> insn) {
    UnicodeOperands operands{cpu, insn};
    const uint64_t in_pages = bytes_left_in_pages(cpu, operands.first, operands.third);
    unsigned code = 0;
    for (uint64_t done = 0; code == 0 && !(operands.first.empty() && operands.third.empty());
         done += 2) {
        if (done >= in_pages) {
            code = partial_completion;
            break;
        }
        const uint16_t first = operands.next(operands.first);
        code = comparison_code(first, operands.next(operands.third));
        if (code == 0) {
            operands.advance();
        }
    }
    operands.commit();
    cpu.set_cc(code);
}

constexpr Instruction rows[] = {
    // COMPARE LOGICAL LONG UNICODE, MOVE LONG UNICODE
    {0xEB8F, "CLCLU", retrofit_esa390, run<compare_logical_long_unicode>, extended_translation_2},
    {0xEB8E, "MVCLU", retrofit_esa390, run<move_long_unicode>, extended_translation_2},

    // CONVERT UTF
    {0xB2A7, "CU12", retrofit_esa390, run<convert<Utf8, Utf16>>},
    {0xB9B0, "CU14", retrofit_esa390, run<convert<Utf8, Utf32>>, extended_translation_3},
    {0xB2A6, "CU21", retrofit_esa390, run<convert<Utf16, Utf8>>},
    {0xB9B1, "CU24", retrofit_esa390, run<convert<Utf16, Utf32>>, extended_translation_3},
    {0xB9B2, "CU41", retrofit_esa390, run<convert<Utf32, Utf8>>, extended_translation_3},
    {0xB9B3, "CU42", retrofit_esa390, run<convert<Utf32, Utf16>>, extended_translation_3},
};

} // namespace

constexpr Table unicode{rows};

} // namespace alcides::general
