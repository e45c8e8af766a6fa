// Shifts and rotations. A signed type makes a shift arithmetic, and an unsigned one logical.
#include "operands.hpp"
#include "results.hpp"
#include "tables.hpp"

namespace alcides::general {
namespace {

// Shifts R1 in place.
struct Single : RS {
    static constexpr const char* syntax = "u8.4,m16";
};

// Shifts an even-odd pair of words in place.
struct Double : Single {
    template <class T> T first(Cpu& cpu) const {
        cpu.require_even(r1);
        return static_cast<T>(register_pair<uint32_t>(cpu, r1));
    }
    template <class T> void result(Cpu& cpu, T value) const {
        set_register_pair<uint32_t>(cpu, r1, static_cast<uint64_t>(value));
    }
};

// Shifts R3 into R1.
struct FromThird : RSY {
    template <class T> T first(Cpu& cpu) const { return cpu.gpr<T>(r3); }
};

template <class Format> int shift_amount(const Cpu& cpu, Format insn) {
    return static_cast<int>(insn.address(cpu).value % 64);
}

template <class T, class Format> void shift_left(Cpu& cpu, Format insn) {
    const T value = first_operand<T>(cpu, insn);
    const int amount = shift_amount(cpu, insn);
    const auto shifted = static_cast<T>(static_cast<uint64_t>(value) << amount);
    if constexpr (std::is_signed_v<T>) {
        constexpr auto sign = static_cast<T>(T{1} << (width_of<T> - 1));
        const T result = (value & sign) | (shifted & ~sign);
        set_result(cpu, insn, result);
        set_arithmetic_cc(cpu, result, int64_t{shifted} >> amount != value);
    } else {
        set_result(cpu, insn, shifted);
    }
}

template <class T, class Format> void shift_right(Cpu& cpu, Format insn) {
    using Wide = std::conditional_t<std::is_signed_v<T>, int64_t, uint64_t>;
    const Wide value = first_operand<T>(cpu, insn);
    const auto result = static_cast<T>(value >> shift_amount(cpu, insn));
    set_result(cpu, insn, result);
    if constexpr (std::is_signed_v<T>) {
        cpu.set_cc(sign_code(result));
    }
}

template <class T> void rotate_left(Cpu& cpu, RSY insn) {
    cpu.set_gpr(insn.r1, std::rotl(cpu.gpr<T>(insn.r3), shift_amount(cpu, insn)));
}

struct RIEf : RR {
    static constexpr const char* syntax = "u8.4,u12.4,u16.8,u24.8,u32.8";
    bool test_only = bit(text, 16);
    bool zero_remaining = bit(text, 24);

    // The selected range wraps around within a T.
    template <class T> [[nodiscard]] T selection() const {
        const unsigned start = field<16, 8>(text) % width_of<T>;
        const unsigned end = field<24, 8>(text) % width_of<T>;
        const T from_start = ~T{0} >> start;
        const T to_end = ~T{0} << (width_of<T> - 1 - end);
        return start <= end ? from_start & to_end : from_start | to_end;
    }

    [[nodiscard]] uint64_t rotated(const Cpu& cpu) const {
        return std::rotl(cpu.gr[r2], static_cast<int>(field<34, 6>(text)));
    }
};

// Works on the T that begins at bit `At` of R1.
template <class T, unsigned At> void rotate_then_insert(Cpu& cpu, Part<At, RIEf> insn) {
    const T selection = insn.template selection<T>();
    const auto inserted = static_cast<T>(insn.rotated(cpu) >> (64 - At - width_of<T>));
    const T kept = insn.zero_remaining ? 0 : first_operand<T>(cpu, insn) & ~selection;
    set_result<T>(cpu, insn, kept | (inserted & selection));
}

void rotate_then_insert_and_test(Cpu& cpu, Part<0, RIEf> insn) {
    rotate_then_insert<uint64_t>(cpu, insn);
    cpu.set_cc(sign_code(cpu.gpr<int64_t>(insn.r1)));
}

template <Logic Which> void rotate_then(Cpu& cpu, RIEf insn) {
    const auto selection = insn.selection<uint64_t>();
    const uint64_t result = combine<Which>(cpu.gr[insn.r1], insn.rotated(cpu)) & selection;
    if (!insn.test_only) {
        cpu.gr[insn.r1] = (cpu.gr[insn.r1] & ~selection) | result;
    }
    cpu.set_cc(result != 0);
}

constexpr Instruction rows[] = {
    // ROTATE LEFT SINGLE LOGICAL
    {0xEB1D, "RLL", retrofit_esa390, run<rotate_left<uint32_t>>, n3},
    {0xEB1C, "RLLG", since_zarch, run<rotate_left<uint64_t>>},

    // ROTATE THEN AND, EXCLUSIVE OR, OR and INSERT SELECTED BITS
    {0xEC54, "RNSBG", since_zarch, run<rotate_then<Logic::and_>>, general_instructions_extension},
    {0xEC57, "RXSBG", since_zarch, run<rotate_then<Logic::xor_>>, general_instructions_extension},
    {0xEC56, "ROSBG", since_zarch, run<rotate_then<Logic::or_>>, general_instructions_extension},
    {0xEC55, "RISBG", since_zarch, run<rotate_then_insert_and_test>,
     general_instructions_extension},
    {0xEC59, "RISBGN", since_zarch, run<rotate_then_insert<uint64_t, 0>>,
     miscellaneous_extensions_1},
    {0xEC5D, "RISBHG", since_zarch, run<rotate_then_insert<uint32_t, 0>>, distinct_operands},
    {0xEC51, "RISBLG", since_zarch, run<rotate_then_insert<uint32_t, 32>>, distinct_operands},

    // SHIFT LEFT
    {0x8F, "SLDA", since_s370, run<shift_left<int64_t, Double>>},
    {0x8D, "SLDL", since_s370, run<shift_left<uint64_t, Double>>},
    {0x8B, "SLA", since_s370, run<shift_left<int32_t, Single>>},
    {0xEBDD, "SLAK", retrofit_zarch, run<shift_left<int32_t, FromThird>>, distinct_operands},
    {0xEB0B, "SLAG", since_zarch, run<shift_left<int64_t, FromThird>>},
    {0x89, "SLL", since_s370, run<shift_left<uint32_t, Single>>},
    {0xEBDF, "SLLK", retrofit_zarch, run<shift_left<uint32_t, FromThird>>, distinct_operands},
    {0xEB0D, "SLLG", since_zarch, run<shift_left<uint64_t, FromThird>>},

    // SHIFT RIGHT
    {0x8E, "SRDA", since_s370, run<shift_right<int64_t, Double>>},
    {0x8C, "SRDL", since_s370, run<shift_right<uint64_t, Double>>},
    {0x8A, "SRA", since_s370, run<shift_right<int32_t, Single>>},
    {0xEBDC, "SRAK", retrofit_zarch, run<shift_right<int32_t, FromThird>>, distinct_operands},
    {0xEB0A, "SRAG", since_zarch, run<shift_right<int64_t, FromThird>>},
    {0x88, "SRL", since_s370, run<shift_right<uint32_t, Single>>},
    {0xEBDE, "SRLK", retrofit_zarch, run<shift_right<uint32_t, FromThird>>, distinct_operands},
    {0xEB0C, "SRLG", since_zarch, run<shift_right<uint64_t, FromThird>>},
};

} // namespace

constexpr Table shifting{rows};

} // namespace alcides::general
