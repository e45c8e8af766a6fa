// Moving floating-point numbers, and the common cases of binary arithmetic.
#include "frontend/lifter.hpp"

namespace alcides::translator {
namespace {

using enum Form;
using enum Code;

// A short number is the high half of its register.
Value fpr(Lifter& in, int64_t number) {
    if (!in.machine.mode.all_float_registers && (number & 9) != 0) {
        in.decline();
    }
    const size_t offset = offsetof(AlcCpu, vr) + static_cast<size_t>(number) * sizeof AlcCpu::vr[0];
    return state(offset + 8 - in.size);
}

Value first(Lifter& in) { return fpr(in, in.r1.number); }

Value second(Lifter& in) {
    return in.form == rr || in.form == rre ? fpr(in, in.r2_number()) : in.second();
}

void load_register(Lifter& in) { in.compute(move, in.size, first(in), second(in)); }
void load_zero(Lifter& in) { in.compute(move, in.size, first(in), constant(0)); }
void load_from_general(Lifter& in) { in.compute(move, 8, first(in), gpr(in.r2_number())); }
void load_general(Lifter& in) { in.compute(move, 8, in.r1, second(in)); }

void store_register(Lifter& in) {
    in.resolve(resolve_store, in.size);
    in.store(first(in), in.size);
}

template <Code Operation> void binary(Lifter& in) {
    if (!in.machine.mode.all_float_registers) {
        in.decline();
    }
    in.compute(Operation, in.size, Operation == float_compare ? none : first(in), first(in),
               second(in));
}

void convert_from_fixed(Lifter& in) {
    // The masks can make it a specification exception.
    if (!in.machine.mode.all_float_registers || field<16, 8>(in.text) != 0) {
        in.decline();
    }
    in.compute(float_from_integer, 8, first(in), in.second());
}

// clang-format off
constexpr Rule rules[] = {
    {0x28, load_register, rr, 8},   {0x68, load_register, rx, 8, u64},  {0xED65, load_register, rxy, 8, u64},
    {0x38, load_register, rr, 4},   {0x78, load_register, rx, 4, u32},  {0xED64, load_register, rxy, 4, u32},
    {0x60, store_register, rx, 8},  {0xED67, store_register, rxy, 8},
    {0x70, store_register, rx, 4},  {0xED66, store_register, rxy, 4},
    {0xB375, load_zero, rre, 8},          {0xB374, load_zero, rre, 4},
    {0xB3C1, load_from_general, rre, 8},  {0xB3CD, load_general, rre, 8},

    {0xB395, convert_from_fixed, rre, 8, s32},  {0xB3A5, convert_from_fixed, rre, 8, s64},
    {0xB31A, binary<float_add>, rre, 8},       {0xED1A, binary<float_add>, rx, 8, u64},
    {0xB30A, binary<float_add>, rre, 4},       {0xED0A, binary<float_add>, rx, 4, u32},
    {0xB31B, binary<float_subtract>, rre, 8},  {0xED1B, binary<float_subtract>, rx, 8, u64},
    {0xB30B, binary<float_subtract>, rre, 4},  {0xED0B, binary<float_subtract>, rx, 4, u32},
    {0xB31C, binary<float_multiply>, rre, 8},  {0xED1C, binary<float_multiply>, rx, 8, u64},
    {0xB317, binary<float_multiply>, rre, 4},  {0xED17, binary<float_multiply>, rx, 4, u32},
    {0xB31D, binary<float_divide>, rre, 8},    {0xED1D, binary<float_divide>, rx, 8, u64},
    {0xB30D, binary<float_divide>, rre, 4},    {0xED0D, binary<float_divide>, rx, 4, u32},
    {0xB319, binary<float_compare>, rre, 8},   {0xED19, binary<float_compare>, rx, 8, u64},
    {0xB309, binary<float_compare>, rre, 4},   {0xED09, binary<float_compare>, rx, 4, u32},
    {0xB318, binary<float_compare>, rre, 8},   {0xED18, binary<float_compare>, rx, 8, u64},
    {0xB308, binary<float_compare>, rre, 4},   {0xED08, binary<float_compare>, rx, 4, u32},
};
// clang-format on

} // namespace

std::span<const Rule> floating_point_rules() { return rules; }

} // namespace alcides::translator
