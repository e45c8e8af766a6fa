// Instructions on strings of bytes, specialised on their length.
#include "frontend/lifter.hpp"

namespace alcides::translator {
namespace {

using enum Form;
using enum Code;

// The bytes of a word that a mask selects, if they are adjacent.
struct Selection {
    uint8_t bytes;
    unsigned shift;

    [[nodiscard]] uint64_t mask() const { return ((uint64_t{1} << 8 * bytes) - 1) << shift; }
};

Selection selection(Lifter& in) {
    const unsigned mask = in.form == rx || in.form == rxy ? 1 : field<12>(in.text);
    const auto skipped = static_cast<unsigned>(std::countr_zero(mask | 16U));
    if (mask == 0 || !std::has_single_bit((mask >> skipped) + 1)) {
        in.decline();
        return {1, 0};
    }
    return {static_cast<uint8_t>(std::popcount(mask)), 8 * skipped};
}

Value selected_bytes(Lifter& in, Selection selected) {
    if (selected.shift == 0) {
        return in.r1;
    }
    in.compute(shift_right, 4, t1, in.r1, constant(selected.shift));
    return t1;
}

template <bool SetsCc> void insert_characters(Lifter& in) {
    const Selection selected = selection(in);
    const bool whole = selected.bytes == 4;
    in.resolve(resolve_fetch, selected.bytes);
    in.load(4, whole ? in.r1 : t0, {selected.bytes, false});
    if (SetsCc) {
        if (!whole) {
            in.compute(shift_left, 4, t1, t0, constant(32 - 8 * selected.bytes));
        }
        in.set_cc(Cc::compare_signed, 4, whole ? in.r1 : t1);
    }
    if (selected.shift != 0) {
        in.compute(shift_left, 4, t0, t0, constant(selected.shift));
    }
    if (!whole) {
        in.compute(bit_and, 4, t1, in.r1, bit_pattern(~selected.mask()));
        in.compute(bit_or, 4, in.r1, t1, t0);
    }
}

void store_characters(Lifter& in) {
    const Selection selected = selection(in);
    in.resolve(resolve_store, selected.bytes);
    in.store(selected_bytes(in, selected), selected.bytes);
}

void compare_characters(Lifter& in) {
    const Selection selected = selection(in);
    in.resolve(resolve_fetch, selected.bytes);
    in.load(4, t0, {selected.bytes, false});
    in.compute(bit_and, 4, t1, selected_bytes(in, selected),
               bit_pattern(selected.mask() >> selected.shift));
    in.set_cc(Cc::compare_unsigned, 4, t1, t0);
}

unsigned length_of(const Lifter& in) { return SSa{in.text}.length; }

void resolve_first(Lifter& in, Code access) {
    in.resolve_t0(access, length_of(in), in.short_address(t0, 16));
}

void resolve_second(Lifter& in, unsigned bytes) {
    in.resolve_t0(resolve_fetch, bytes, in.short_address(t0, 32));
}

// How far the first operand is past the second, where the instruction alone tells.
bool first_is_past_second_by(const Lifter& in, unsigned least, unsigned most) {
    const unsigned distance = field<20, 12>(in.text) - field<36, 12>(in.text);
    return field<16>(in.text) == field<32>(in.text) && distance >= least && distance <= most;
}

void fill_first(Lifter& in, Value byte) {
    resolve_first(in, resolve_store);
    in.compute(fill, 4, none, byte).number = length_of(in);
}

void move_characters(Lifter& in) {
    const unsigned length = length_of(in);
    if (first_is_past_second_by(in, 1, 1)) {
        resolve_second(in, length);
        in.load(4, t1, u8);
        fill_first(in, t1);
        return;
    }
    if (first_is_past_second_by(in, 2, length - 1)) {
        in.decline();
    }
    resolve_second(in, length);
    in.compute(move, 8, t1, t0);
    resolve_first(in, resolve_store);
    in.emit({.code = copy, .number = length});
}

void compare_logical_characters(Lifter& in) {
    const unsigned length = length_of(in);
    if (length > 8) {
        in.decline();
        return;
    }
    const Type type{static_cast<uint8_t>(length), false};
    resolve_second(in, length);
    in.load(8, t1, type);
    resolve_first(in, resolve_fetch);
    in.load(8, t0, type);
    in.set_cc(Cc::compare_unsigned, 8, t0, t1);
}

void exclusive_or_characters(Lifter& in) {
    if (!first_is_past_second_by(in, 0, 0)) {
        in.decline();
    }
    fill_first(in, constant(0));
    in.set_cc(Cc::value, 4, constant(0));
}

// clang-format off
constexpr Rule rules[] = {
    {0x43, insert_characters<false>, rx},   {0xE373, insert_characters<false>, rxy},
    {0xBF, insert_characters<true>, rs},    {0xEB81, insert_characters<true>, rsy},
    {0xBE, store_characters, rs},           {0xEB2D, store_characters, rsy},
    {0xBD, compare_characters, rs},         {0xEB21, compare_characters, rsy},
    {0xD2, move_characters},
    {0xD5, compare_logical_characters},
    {0xD7, exclusive_or_characters},
};
// clang-format on

} // namespace

std::span<const Rule> character_rules() { return rules; }

} // namespace alcides::translator
