// The DFP instructions that work on the exponent or the significand alone.
#include "groups.hpp"
#include "operands.hpp"

namespace alcides::fp {
namespace {

struct RRFbNoMask : RRFa {
    static constexpr const char* syntax = "u24.4,u16.4,u28.4";
};

// What stands for a field in an infinity, a quiet NaN and a signaling NaN: -1, -2 and -3.
int64_t special_code(Kind kind) {
    return static_cast<int64_t>(Kind::finite) - static_cast<int64_t>(kind);
}

template <class T> void extract_biased_exponent(Cpu& cpu, RRE insn) {
    const Decimal number = in_register<T>(cpu, insn.r2);
    cpu.set_gpr(insn.r1, number.is_special() ? special_code(number.kind)
                                             : number.exponent + decimal<T>.bias);
}

template <class T> void extract_significance(Cpu& cpu, RRE insn) {
    const Decimal number = in_register<T>(cpu, insn.r2);
    cpu.set_gpr(insn.r1, number.is_special() ? special_code(number.kind) : number.digits());
}

template <class T> void insert_biased_exponent(Cpu& cpu, RRFbNoMask insn) {
    constexpr DecimalFormat format = decimal<T>;
    begin<T>(cpu, insn.r1);
    Decimal number = in_register<T>(cpu, insn.r3);
    const auto biased = cpu.gpr<int64_t>(insn.r2);
    if (biased >= 0 && biased <= format.max_exponent() + format.bias) {
        number = Decimal::from(number.negative, number.significand,
                               static_cast<int>(biased) - format.bias);
    } else if (biased == special_code(Kind::infinity)) {
        number.kind = Kind::infinity;
    } else {
        number.kind =
            biased == special_code(Kind::signaling_nan) ? Kind::signaling_nan : Kind::quiet_nan;
    }
    place<T>(cpu, insn.r1, number);
}

template <class T> void compare_biased_exponent(Cpu& cpu, RRE insn) {
    const Decimal a = in_register<T>(cpu, insn.r1);
    const Decimal b = in_register<T>(cpu, insn.r2);
    const bool alike = a.is_special() == b.is_special() && a.is_nan() == b.is_nan();
    set_comparison_cc(cpu, alike ? a.exponent <=> b.exponent : std::partial_ordering::unordered);
}

enum class Direction : uint8_t { left, right };

template <class T, Direction To> void shift_significand(Cpu& cpu, RXF insn) {
    constexpr int precision = decimal<T>.precision;
    begin<T>(cpu, insn.r1);
    Decimal number = in_register<T>(cpu, insn.r3);
    const auto places = static_cast<int>(bits(insn.address(cpu).value, 58, 63));
    if (places >= precision) {
        number.significand = 0;
    } else if (To == Direction::left) {
        number.significand = number.significand % ten_to(precision - places) * ten_to(places);
    } else {
        number.significand /= ten_to(places);
    }
    place<T>(cpu, insn.r1, number);
}

// The classes are the kinds, in order, with subnormal numbers before the normal ones.
template <class T> void test_data_class(Cpu& cpu, RXE insn) {
    const Decimal number = in_register<T>(cpu, insn.r1);
    const bool before_normal = number.is(Kind::zero) || decimal<T>.is_tiny(number);
    test_category(cpu, insn.address(cpu),
                  static_cast<unsigned>(number.kind) + (before_normal ? 0 : 1), number.negative);
}

enum class Group : uint8_t {
    zero,
    extreme_zero,
    extreme,
    leftmost_zero,
    leftmost_nonzero,
    special
};

Group group_of(const Decimal& number, DecimalFormat format) {
    const bool extreme =
        number.exponent == format.min_exponent() || number.exponent == format.max_exponent();
    if (number.is_special()) {
        return Group::special;
    }
    if (number.is(Kind::zero)) {
        return extreme ? Group::extreme_zero : Group::zero;
    }
    if (extreme) {
        return Group::extreme;
    }
    return number.digits() < format.precision ? Group::leftmost_zero : Group::leftmost_nonzero;
}

template <class T> void test_data_group(Cpu& cpu, RXE insn) {
    const Decimal number = in_register<T>(cpu, insn.r1);
    test_category(cpu, insn.address(cpu), static_cast<unsigned>(group_of(number, decimal<T>)),
                  number.negative);
}

constexpr Instruction rows[] = {
    {0xB3E5, "EEDTR", since_zarch, run<extract_biased_exponent<Long>>, dfp},
    {0xB3ED, "EEXTR", since_zarch, run<extract_biased_exponent<Extended>>, dfp},
    {0xB3E7, "ESDTR", since_zarch, run<extract_significance<Long>>, dfp},
    {0xB3EF, "ESXTR", since_zarch, run<extract_significance<Extended>>, dfp},
    {0xB3F6, "IEDTR", since_zarch, run<insert_biased_exponent<Long>>, dfp},
    {0xB3FE, "IEXTR", since_zarch, run<insert_biased_exponent<Extended>>, dfp},
    {0xB3F4, "CEDTR", since_zarch, run<compare_biased_exponent<Long>>, dfp},
    {0xB3FC, "CEXTR", since_zarch, run<compare_biased_exponent<Extended>>, dfp},

    {0xED40, "SLDT", since_zarch, run<shift_significand<Long, Direction::left>>, dfp},
    {0xED48, "SLXT", since_zarch, run<shift_significand<Extended, Direction::left>>, dfp},
    {0xED41, "SRDT", since_zarch, run<shift_significand<Long, Direction::right>>, dfp},
    {0xED49, "SRXT", since_zarch, run<shift_significand<Extended, Direction::right>>, dfp},

    {0xED50, "TDCET", since_zarch, run<test_data_class<Short>>, dfp},
    {0xED54, "TDCDT", since_zarch, run<test_data_class<Long>>, dfp},
    {0xED58, "TDCXT", since_zarch, run<test_data_class<Extended>>, dfp},
    {0xED51, "TDGET", since_zarch, run<test_data_group<Short>>, dfp},
    {0xED55, "TDGDT", since_zarch, run<test_data_group<Long>>, dfp},
    {0xED59, "TDGXT", since_zarch, run<test_data_group<Extended>>, dfp},
};

} // namespace

void add_field_instructions() { add_stock_instructions(rows); }

} // namespace alcides::fp
