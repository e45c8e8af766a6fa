// AND, OR, EXCLUSIVE OR, TEST UNDER MASK, and the immediates that work on part of a register.
#include "frontend/lifter.hpp"

namespace alcides::translator {
namespace {

using enum Form;
using enum Code;

template <Code Operation> void bitwise(Lifter& in) {
    in.compute(Operation, in.size, in.r1, in.first(), in.second()).cc = Cc::nonzero;
}

template <Code Operation> void bitwise_in_storage(Lifter& in) {
    if (in.machine.interlocks && in.machine.cpu.has(Facility::interlocked_access_2)) {
        in.decline();
    }
    in.resolve(resolve_store, 1);
    in.load(4, t1, u8);
    in.compute(Operation, 4, t1, t1, in.second()).cc = Cc::nonzero;
    in.store(t1, 1);
}

// An immediate, and the part of the register that it applies to.
struct Part {
    uint64_t value;
    uint64_t mask;
    uint8_t size;
};

template <unsigned Shift> Part part_at(Lifter& in) {
    const uint64_t ones = in.form == ril ? UINT32_MAX : UINT16_MAX;
    const uint64_t value = static_cast<uint64_t>(in.second().number) & ones;
    return {value << Shift, ones << Shift, Shift < 32 ? 4 : 8};
}

template <Code Operation, unsigned Shift> void bitwise_part(Lifter& in) {
    const Part part = part_at<Shift>(in);
    const uint64_t others = Operation == bit_and ? ~part.mask : 0;
    Op& op = in.compute(Operation, part.size, in.r1, in.r1, bit_pattern(part.value | others));
    if (part.mask == UINT32_MAX) {
        op.cc = Cc::nonzero;
    } else {
        in.compute(bit_and, part.size, t0, in.r1, bit_pattern(part.mask)).cc = Cc::nonzero;
    }
}

template <unsigned Shift> void insert_part(Lifter& in) {
    const Part part = part_at<Shift>(in);
    in.compute(bit_and, part.size, t0, in.r1, bit_pattern(~part.mask));
    in.compute(bit_or, part.size, in.r1, t0, bit_pattern(part.value));
}

template <unsigned Shift> void load_part(Lifter& in) {
    in.compute(move, 8, in.r1, bit_pattern(part_at<Shift>(in).value));
}

void test_under_mask(Lifter& in, Cc kind, Value selected_from, Value mask) {
    if (mask.number == 0) {
        in.set_cc(Cc::value, 4, constant(0));
    } else {
        in.compute(bit_and, 4, t0, selected_from, mask);
        in.set_cc(kind, 4, t0, mask);
    }
}

void test_storage(Lifter& in) {
    in.resolve(resolve_fetch, 1);
    in.load(4, t0, u8);
    test_under_mask(in, Cc::test_mask, t0, in.second());
}

template <unsigned Shift> void test_part(Lifter& in) {
    if (Shift != 0) {
        in.compute(shift_right, Shift < 32 ? 4 : 8, t0, in.r1, constant(Shift));
    }
    test_under_mask(in, Cc::test_mask_leftmost, Shift != 0 ? t0 : in.r1, in.second());
}

// clang-format off
constexpr Rule rules[] = {
    {0x14,   bitwise<bit_and>, rr},           {0x54,   bitwise<bit_and>, rx},
    {0xE354, bitwise<bit_and>, rxy},          {0xB9F4, bitwise<bit_and>, rrf},
    {0xB980, bitwise<bit_and>, rre, 8, u64},  {0xE380, bitwise<bit_and>, rxy, 8, u64},
    {0xB9E4, bitwise<bit_and>, rrf, 8, u64},
    {0x16,   bitwise<bit_or>, rr},            {0x56,   bitwise<bit_or>, rx},
    {0xE356, bitwise<bit_or>, rxy},           {0xB9F6, bitwise<bit_or>, rrf},
    {0xB981, bitwise<bit_or>, rre, 8, u64},   {0xE381, bitwise<bit_or>, rxy, 8, u64},
    {0xB9E6, bitwise<bit_or>, rrf, 8, u64},
    {0x17,   bitwise<bit_xor>, rr},           {0x57,   bitwise<bit_xor>, rx},
    {0xE357, bitwise<bit_xor>, rxy},          {0xB9F7, bitwise<bit_xor>, rrf},
    {0xB982, bitwise<bit_xor>, rre, 8, u64},  {0xE382, bitwise<bit_xor>, rxy, 8, u64},
    {0xB9E7, bitwise<bit_xor>, rrf, 8, u64},

    {0x94, bitwise_in_storage<bit_and>, si, 4, u8},  {0xEB54, bitwise_in_storage<bit_and>, siy, 4, u8},
    {0x96, bitwise_in_storage<bit_or>, si, 4, u8},   {0xEB56, bitwise_in_storage<bit_or>, siy, 4, u8},
    {0x97, bitwise_in_storage<bit_xor>, si, 4, u8},  {0xEB57, bitwise_in_storage<bit_xor>, siy, 4, u8},

    {0xA504, bitwise_part<bit_and, 48>, ri},   {0xA505, bitwise_part<bit_and, 32>, ri},
    {0xA506, bitwise_part<bit_and, 16>, ri},   {0xA507, bitwise_part<bit_and, 0>, ri},
    {0xC00A, bitwise_part<bit_and, 32>, ril},  {0xC00B, bitwise_part<bit_and, 0>, ril},
    {0xA508, bitwise_part<bit_or, 48>, ri},    {0xA509, bitwise_part<bit_or, 32>, ri},
    {0xA50A, bitwise_part<bit_or, 16>, ri},    {0xA50B, bitwise_part<bit_or, 0>, ri},
    {0xC00C, bitwise_part<bit_or, 32>, ril},   {0xC00D, bitwise_part<bit_or, 0>, ril},
    {0xC006, bitwise_part<bit_xor, 32>, ril},  {0xC007, bitwise_part<bit_xor, 0>, ril},

    {0xA500, insert_part<48>, ri},  {0xA501, insert_part<32>, ri},  {0xA502, insert_part<16>, ri},
    {0xA503, insert_part<0>, ri},   {0xC008, insert_part<32>, ril},
    {0xA50C, load_part<48>, ri},    {0xA50D, load_part<32>, ri},    {0xA50E, load_part<16>, ri},
    {0xA50F, load_part<0>, ri},     {0xC00E, load_part<32>, ril},   {0xC00F, load_part<0>, ril},

    {0x91,   test_storage, si, 4, u8},     {0xEB51, test_storage, siy, 4, u8},
    {0xA702, test_part<48>, ri, 4, u16},   {0xA703, test_part<32>, ri, 4, u16},
    {0xA700, test_part<16>, ri, 4, u16},   {0xA701, test_part<0>, ri, 4, u16},
};
// clang-format on

} // namespace

std::span<const Rule> logical_rules() { return rules; }

} // namespace alcides::translator
