// Branching and linkage.
#include "frontend/lifter.hpp"

namespace alcides::translator {
namespace {

using enum Form;

bool has_no_target(const Lifter& in) { return in.form == rr && in.r2_number() == 0; }

// A base register usually addresses the code around it, and keeps doing so.
void predict(const Lifter& in, Op& branch) {
    const Cpu& cpu = in.machine.cpu;
    if (field<16>(in.text) == 0 || (in.form == rx && field<12>(in.text) != 0)) {
        return;
    }
    const uint64_t page = cpu.psw.address & ~uint64_t{in.machine.mode.page_size() - 1};
    const uint64_t offset = S{in.text}.address(cpu).value - page;
    if (offset < in.machine.mode.page_size() && offset % 2 == 0) {
        branch.target = Target::predicted;
        branch.number = static_cast<int64_t>(offset);
    }
}

void branch_if(Lifter& in, Op branch, Cc comparison, Value a, unsigned mask, Value b) {
    branch.cc = comparison;
    branch.mask = static_cast<uint8_t>(mask);
    branch.a = a;
    branch.b = b;
    in.emit(branch);
}

void branch_on_condition(Lifter& in) {
    const unsigned mask = field<8>(in.text);
    if (has_no_target(in)) {
        if (mask >= 14) {
            in.emit({Code::serialize});
        }
    } else if (mask != 0) {
        branch_if(in, aim(in), Cc::unchanged, none, mask, none);
    }
}

void branch_on_count(Lifter& in) {
    const Op branch = has_no_target(in) ? Op{} : aim(in);
    in.compute(Code::subtract, in.size, in.r1, in.r1, constant(1));
    if (!has_no_target(in)) {
        branch_if(in, branch, Cc::compare_unsigned, in.r1, when::unequal, constant(0));
    }
}

template <unsigned Mask> void branch_on_index(Lifter& in) {
    const Op branch = aim(in);
    Value limit = gpr(static_cast<unsigned>(in.r3().number) | 1U);
    if (limit == in.r1) {
        limit = in.compute(Code::move, in.size, t1, limit).result;
    }
    in.compute(Code::add, in.size, in.r1, in.r1, in.r3());
    branch_if(in, branch, Cc::compare_signed, in.r1, Mask, limit);
}

constexpr auto branch_on_index_high = branch_on_index<when::high>;
constexpr auto branch_on_index_low_or_equal = branch_on_index<when::low | when::equal>;

void branch_on_comparison(Lifter& in, unsigned mask, Value second) {
    mask &= when::equal | when::unequal;
    if (mask != 0) {
        branch_if(in, aim(in), comparison(in.operand.is_signed), in.r1, mask, second);
    }
}

void compare_and_branch(Lifter& in) { branch_on_comparison(in, field<32>(in.text), in.r3()); }

void compare_immediate_and_branch(Lifter& in) {
    const int64_t immediate = in.operand.is_signed ? int64_t{signed_field<32, 8>(in.text)}
                                                   : int64_t{field<32, 8>(in.text)};
    branch_on_comparison(in, field<12>(in.text), constant(immediate));
}

// t1 = the condition code and program mask, in bits 2-7 of a word.
void gather_program_mask(Lifter& in) {
    in.emit({.code = Code::get_cc, .size = 4, .result = t1});
    in.compute(Code::shift_left, 4, t1, t1, constant(4));
    // The bytes that follow the mask are shifted out.
    in.compute(Code::bit_or, 4, t1, t1, state(offsetof(AlcCpu, psw.program_mask)));
    in.compute(Code::shift_left, 4, t1, t1, constant(24));
}

void insert_program_mask(Lifter& in) {
    gather_program_mask(in);
    in.compute(Code::bit_and, 4, t0, in.r1, constant(0x00FF'FFFF));
    in.compute(Code::bit_or, 4, in.r1, t0, t1);
}

// BRANCH AND LINK differs from BRANCH AND SAVE only in the 24-bit mode.
template <bool WithStatus> void branch_and_save(Lifter& in) {
    Op branch = has_no_target(in) ? Op{} : aim(in);
    const unsigned address_bits = in.machine.mode.address_bits;
    in.compute(Code::page_address, in.address_size(), in.r1, none).number = in.offset + in.length();
    if (address_bits == 31) {
        in.compute(Code::bit_or, 4, in.r1, in.r1, constant(INT32_MIN));
    } else if (address_bits == 24 && WithStatus) {
        gather_program_mask(in);
        in.compute(Code::bit_or, 4, t1, t1, bit_pattern(uint64_t{in.length()} << 29));
        in.compute(Code::bit_or, 4, in.r1, in.r1, t1);
    }
    if (!has_no_target(in)) {
        branch.is_call = true;
        in.emit(branch);
    }
}

// clang-format off
constexpr Rule rules[] = {
    {0x07,   branch_on_condition, rr},    {0x47,   branch_on_condition, rx},
    {0xA704, branch_on_condition, ri},    {0xC004, branch_on_condition, ril},
    {0x06,   branch_on_count, rr},        {0x46,   branch_on_count, rx},
    {0xA706, branch_on_count, ri},        {0xA707, branch_on_count, ri, 8},
    {0x86,   branch_on_index_high, rs},   {0x87,   branch_on_index_low_or_equal, rs},
    {0x84,   branch_on_index_high, ri},   {0x85,   branch_on_index_low_or_equal, ri},
    {0xEC44, branch_on_index_high, ri, 8},  {0xEC45, branch_on_index_low_or_equal, ri, 8},

    {0xEC76, compare_and_branch, ri, 4, s32},   {0xEC7E, compare_immediate_and_branch, ri, 4, s8},
    {0xEC77, compare_and_branch, ri, 4, u32},   {0xEC7F, compare_immediate_and_branch, ri, 4, u8},
    {0xEC64, compare_and_branch, ri, 8, s64},   {0xEC7C, compare_immediate_and_branch, ri, 8, s8},
    {0xEC65, compare_and_branch, ri, 8, u64},   {0xEC7D, compare_immediate_and_branch, ri, 8, u8},

    {0x05,   branch_and_save<true>, rr},    {0x45,   branch_and_save<true>, rx},
    {0x0D,   branch_and_save<false>, rr},   {0x4D,   branch_and_save<false>, rx},
    {0xA705, branch_and_save<false>, ri},   {0xC005, branch_and_save<false>, ril},
    {0xB222, insert_program_mask, rre},
};
// clang-format on

} // namespace

Op aim(Lifter& in) {
    Op branch{.code = Code::branch, .size = in.size, .target = Target::computed};
    switch (in.form) {
    case rr: in.compute(Code::address, in.address_size(), t0, gpr(in.r2_number())); break;
    case rx:
    case rs:
        in.address(t0);
        predict(in, branch);
        break;
    default:
        branch.target = Target::relative;
        branch.number = in.offset + int64_t{2} * (in.form == ril ? signed_field<16, 32>(in.text)
                                                                 : signed_field<16, 16>(in.text));
    }
    return branch;
}

std::span<const Rule> branch_rules() { return rules; }

} // namespace alcides::translator
