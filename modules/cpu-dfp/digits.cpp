// Conversions between DFP and packed or zoned digits, in registers and in storage. The exponent
// takes no part.
#include "groups.hpp"
#include "operands.hpp"

namespace alcides::fp {
namespace {

constexpr uint8_t preferred_plus = 0xC;
constexpr uint8_t preferred_minus = 0xD;
constexpr uint8_t alternate_plus = 0xF;
constexpr uint8_t alternate_minus = 0xB;
constexpr uint8_t ebcdic_zone = 0xF;
constexpr uint8_t ascii_zone = 0x3;

struct RSLb {
    static constexpr const char* syntax = "u32.4,l16:8.8,u36.4";
    uint64_t text;
    unsigned r1 = field<32>(text);
    unsigned length = field<8, 8>(text) + 1;
    bool has_sign = bit(text, 36);
    bool ascii = bit(text, 37);
    bool alternate_plus = bit(text, 38);
    bool force_plus_zero = bit(text, 39);
    bool ignore_sign = bit(text, 39);
    [[nodiscard]] Address address(const Cpu& cpu) const { return short_operand<16>(cpu, text); }
};

// Builds a significand from its leftmost digit on.
class DigitReader {
public:
    DigitReader(Cpu& cpu, int precision) : cpu_(cpu), limit_(ten_to(precision)) {}

    void digit(unsigned code) {
        significand_ = significand_ * 10 + code;
        require_valid(code <= 9 && significand_ < limit_);
    }

    void sign(unsigned code) {
        require_valid(code > 9);
        negative_ = code == preferred_minus || code == alternate_minus;
    }

    [[nodiscard]] Decimal value() const { return Decimal::from(negative_, significand_); }

private:
    void require_valid(bool valid) {
        if (!valid) {
            cpu_.raise(DataCode::general_operand);
        }
    }

    Cpu& cpu_;
    Wide limit_;
    Wide significand_ = 0;
    bool negative_ = false;
};

uint8_t take_last_digit(Wide& significand) {
    const auto digit = static_cast<uint8_t>(significand % 10);
    significand /= 10;
    return digit;
}

uint8_t sign_code(bool negative, bool alternate) {
    if (negative) {
        return preferred_minus;
    }
    return alternate ? alternate_plus : preferred_plus;
}

// An extended operand goes with an even-odd pair of general registers.
template <class T, bool Signed> void from_packed_register(Cpu& cpu, RRE insn) {
    begin<T>(cpu, insn.r1);
    Wide codes = cpu.gpr(insn.r2);
    if constexpr (std::same_as<T, Extended>) {
        cpu.require_even(insn.r2);
        codes = join(cpu.gpr(insn.r2), cpu.gpr(insn.r2 + 1));
    }
    DigitReader reader(cpu, decimal<T>.precision);
    for (int at = size_in_bits<T> - 4; at >= (Signed ? 4 : 0); at -= 4) {
        reader.digit(low_half(codes >> at) % 16);
    }
    if (Signed) {
        reader.sign(low_half(codes) % 16);
    }
    place<T>(cpu, insn.r1, reader.value());
}

template <class T, class Format> void to_packed_register(Cpu& cpu, Format insn) {
    constexpr bool has_sign = std::same_as<Format, RRFd>;
    Decimal source = in_register<T>(cpu, insn.r2);
    Wide codes = 0;
    if constexpr (has_sign) {
        codes = sign_code(source.negative, (insn.m4 & 1) != 0);
    }
    for (int at = has_sign ? 4 : 0; at < size_in_bits<T>; at += 4) {
        codes |= Wide{take_last_digit(source.significand)} << at;
    }
    if constexpr (std::same_as<T, Extended>) {
        cpu.require_even(insn.r1);
        cpu.set_gpr(insn.r1, high_half(codes));
        cpu.set_gpr(insn.r1 + 1, low_half(codes));
    } else {
        cpu.set_gpr(insn.r1, low_half(codes));
    }
}

template <class T> constexpr unsigned longest_zoned = decimal<T>.precision;
template <class T> constexpr unsigned longest_packed = decimal<T>.precision / 2 + 1;

template <class T> Field storage_operand(Cpu& cpu, RSLb insn, unsigned longest, Access access) {
    begin<T>(cpu, insn.r1);
    cpu.require(insn.length <= longest);
    return access_field(cpu, insn.address(cpu), insn.length, access);
}

template <class T> void from_zoned(Cpu& cpu, RSLb insn) {
    const Field zoned = storage_operand<T>(cpu, insn, longest_zoned<T>, Access::fetch);
    DigitReader reader(cpu, decimal<T>.precision);
    for (unsigned i = 0; i < zoned.size; ++i) {
        reader.digit(zoned[i] % 16);
    }
    if (insn.has_sign) {
        reader.sign(zoned[zoned.size - 1] / 16);
    }
    place<T>(cpu, insn.r1, reader.value());
}

template <class T> void from_packed(Cpu& cpu, RSLb insn) {
    const Field packed = storage_operand<T>(cpu, insn, longest_packed<T>, Access::fetch);
    DigitReader reader(cpu, decimal<T>.precision);
    for (unsigned i = 0; i < packed.size; ++i) {
        reader.digit(packed[i] / 16);
        if (i + 1 < packed.size || !insn.has_sign) {
            reader.digit(packed[i] % 16);
        } else if (!insn.ignore_sign) {
            reader.sign(packed[i] % 16);
        }
    }
    place<T>(cpu, insn.r1, reader.value());
}

// Sets the condition code for storing the rightmost `digits` of `source`, and returns its sign
// code.
uint8_t begin_storing(Cpu& cpu, RSLb insn, const Decimal& source, unsigned digits) {
    if (source.is_special() || source.significand >= ten_to(static_cast<int>(digits))) {
        cpu.set_cc(3);
    } else {
        set_value_cc(cpu, source);
    }
    return sign_code(source.negative && !(insn.force_plus_zero && source.is(Kind::zero)),
                     insn.alternate_plus);
}

template <class T> void to_zoned(Cpu& cpu, RSLb insn) {
    const Field zoned = storage_operand<T>(cpu, insn, longest_zoned<T>, Access::store);
    Decimal source = in_register<T>(cpu, insn.r1);
    const uint8_t sign = begin_storing(cpu, insn, source, zoned.size);
    const uint8_t zone = insn.ascii ? ascii_zone : ebcdic_zone;
    for (unsigned i = zoned.size; i-- > 0;) {
        const uint8_t left = insn.has_sign && i + 1 == zoned.size ? sign : zone;
        zoned[i] = static_cast<uint8_t>(left << 4 | take_last_digit(source.significand));
    }
}

template <class T> void to_packed(Cpu& cpu, RSLb insn) {
    const Field packed = storage_operand<T>(cpu, insn, longest_packed<T>, Access::store);
    Decimal source = in_register<T>(cpu, insn.r1);
    const uint8_t sign =
        begin_storing(cpu, insn, source, 2 * packed.size - (insn.has_sign ? 1 : 0));
    for (unsigned i = packed.size; i-- > 0;) {
        const uint8_t right =
            insn.has_sign && i + 1 == packed.size ? sign : take_last_digit(source.significand);
        packed[i] = static_cast<uint8_t>(take_last_digit(source.significand) << 4 | right);
    }
}

constexpr Facility zoned_conversion = Facility::dfp_zoned_conversion;
constexpr Facility packed_conversion = Facility::dfp_packed_conversion;

constexpr Instruction rows[] = {
    {0xB3F3, "CDSTR", since_zarch, run<from_packed_register<Long, true>>, dfp},
    {0xB3FB, "CXSTR", since_zarch, run<from_packed_register<Extended, true>>, dfp},
    {0xB3F2, "CDUTR", since_zarch, run<from_packed_register<Long, false>>, dfp},
    {0xB3FA, "CXUTR", since_zarch, run<from_packed_register<Extended, false>>, dfp},
    {0xB3E3, "CSDTR", since_zarch, run<to_packed_register<Long, RRFd>>, dfp},
    {0xB3EB, "CSXTR", since_zarch, run<to_packed_register<Extended, RRFd>>, dfp},
    {0xB3E2, "CUDTR", since_zarch, run<to_packed_register<Long, RRE>>, dfp},
    {0xB3EA, "CUXTR", since_zarch, run<to_packed_register<Extended, RRE>>, dfp},

    {0xEDAA, "CDZT", since_zarch, run<from_zoned<Long>>, zoned_conversion},
    {0xEDAB, "CXZT", since_zarch, run<from_zoned<Extended>>, zoned_conversion},
    {0xEDA8, "CZDT", since_zarch, run<to_zoned<Long>>, zoned_conversion},
    {0xEDA9, "CZXT", since_zarch, run<to_zoned<Extended>>, zoned_conversion},

    {0xEDAE, "CDPT", since_zarch, run<from_packed<Long>>, packed_conversion},
    {0xEDAF, "CXPT", since_zarch, run<from_packed<Extended>>, packed_conversion},
    {0xEDAC, "CPDT", since_zarch, run<to_packed<Long>>, packed_conversion},
    {0xEDAD, "CPXT", since_zarch, run<to_packed<Extended>>, packed_conversion},
};

} // namespace

void add_digit_conversions() { add_stock_instructions(rows); }

} // namespace alcides::fp
