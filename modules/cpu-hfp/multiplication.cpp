// HFP multiplication, division and square root, which start from the precise result.
#include "groups.hpp"
#include "operands.hpp"

namespace alcides::fp {
namespace {

template <class To, class From, class Format> void product(Cpu& cpu, Format insn) {
    require_register<To>(cpu, insn.r1);
    const Number multiplicand = in_register<From>(cpu, insn.r1).value();
    place_truncated<To>(cpu, insn.r1, multiply(multiplicand, second<From>(cpu, insn).value()));
}

template <class T, Sign Change, class Format> void fused(Cpu& cpu, Format insn) {
    const Number first = in_register<T>(cpu, insn.r1).value();
    const Number multiplicand = in_register<T>(cpu, insn.r3).value();
    place_truncated<T>(cpu, insn.r1,
                       add(multiply(multiplicand, second<T>(cpu, insn).value()),
                           Change == Sign::inverted ? -first : first, Rounding::toward_zero));
}

template <class T, class Format> void quotient(Cpu& cpu, Format insn) {
    const Number dividend = in_register<T>(cpu, insn.r1).value();
    const Number divisor = second<T>(cpu, insn).value();
    cpu.require(!divisor.is(Kind::zero), Exception::hfp_divide);
    place_truncated<T>(cpu, insn.r1, divide(dividend, divisor, Hex<T>::fraction_bits));
}

template <class T> void halve(Cpu& cpu, RR insn) {
    require_register<T>(cpu, insn.r1);
    place_truncated<T>(cpu, insn.r1, second<T>(cpu, insn).value().scaled(-1));
}

template <class T, class Format> void root(Cpu& cpu, Format insn) {
    require_register<T>(cpu, insn.r1);
    const Number precise = square_root(second<T>(cpu, insn).value(), Hex<T>::fraction_bits);
    cpu.require(!precise.is_nan(), Exception::hfp_square_root);
    place_truncated<T>(cpu, insn.r1, Hex<T>::round(precise, Rounding::nearest_away).value);
}

constexpr uint32_t later = since_esa390_or_extended;
constexpr Facility multiply_add = Facility::hfp_multiply_add;

constexpr Instruction rows[] = {
    {0xB337, "MEER", later, run<product<Short, Short, RRE>>},
    {0x3C, "MDER", since_s370, run<product<Long, Short, RR>>},
    {0x2C, "MDR", since_s370, run<product<Long, Long, RR>>},
    {0x27, "MXDR", since_s370, run<product<Extended, Long, RR>>},
    {0x26, "MXR", since_s370, run<product<Extended, Extended, RR>>},
    {0xED37, "MEE", later, run<product<Short, Short, RXE>>},
    {0x7C, "MDE", since_s370, run<product<Long, Short, RX>>},
    {0x6C, "MD", since_s370, run<product<Long, Long, RX>>},
    {0x67, "MXD", since_s370, run<product<Extended, Long, RX>>},

    {0xB32E, "MAER", later, run<fused<Short, Sign::kept, RRD>>, multiply_add},
    {0xB33E, "MADR", later, run<fused<Long, Sign::kept, RRD>>, multiply_add},
    {0xED2E, "MAE", later, run<fused<Short, Sign::kept, RXF>>, multiply_add},
    {0xED3E, "MAD", later, run<fused<Long, Sign::kept, RXF>>, multiply_add},
    {0xB32F, "MSER", later, run<fused<Short, Sign::inverted, RRD>>, multiply_add},
    {0xB33F, "MSDR", later, run<fused<Long, Sign::inverted, RRD>>, multiply_add},
    {0xED2F, "MSE", later, run<fused<Short, Sign::inverted, RXF>>, multiply_add},
    {0xED3F, "MSD", later, run<fused<Long, Sign::inverted, RXF>>, multiply_add},

    {0x3D, "DER", since_s370, run<quotient<Short, RR>>},
    {0x2D, "DDR", since_s370, run<quotient<Long, RR>>},
    {0xB22D, "DXR", since_s370, run<quotient<Extended, RRE>>},
    {0x7D, "DE", since_s370, run<quotient<Short, RX>>},
    {0x6D, "DD", since_s370, run<quotient<Long, RX>>},

    {0x34, "HER", since_s370, run<halve<Short>>},
    {0x24, "HDR", since_s370, run<halve<Long>>},

    {0xB245, "SQER", later, run<root<Short, RRE>>},
    {0xB244, "SQDR", later, run<root<Long, RRE>>},
    {0xB336, "SQXR", later, run<root<Extended, RRE>>},
    {0xED34, "SQE", later, run<root<Short, RXE>>},
    {0xED35, "SQD", later, run<root<Long, RXE>>},
};

} // namespace

void add_multiplications() { add_stock_instructions(rows); }

} // namespace alcides::fp
