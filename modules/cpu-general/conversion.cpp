// Conversions between binary, packed and zoned numbers. Those from storage to storage go from
// right to left, and store each result byte as soon as its source bytes are fetched.
#include "operands/fields.hpp"
#include "operands/packed.hpp"
#include "tables.hpp"

namespace alcides::general {
namespace {

template <class T, class Format> void convert_to_binary(Cpu& cpu, Format insn) {
    const Field operand = access_field(cpu, insn.address(cpu), 2 * sizeof(T), Access::fetch);
    const Decimal number = checked_decimal(cpu, read_number(operand));
    const auto magnitude = static_cast<__int128_t>(to_binary(number.digits));
    const __int128_t value = number.negative ? -magnitude : magnitude;
    const auto result = static_cast<T>(value);
    // A word that overflows is still delivered; a doubleword is not.
    if (result == value || sizeof(T) == 4) {
        cpu.set_gpr(insn.r1, result);
    }
    cpu.require(result == value, Exception::fixed_point_divide);
}

template <class T, class Format> void convert_to_decimal(Cpu& cpu, Format insn) {
    const __int128_t value = cpu.gpr<T>(insn.r1);
    const Decimal number{to_digits(static_cast<Quadword>(value < 0 ? -value : value)), value < 0};
    write_number(access_field(cpu, insn.address(cpu), 2 * sizeof(T), Access::store),
                 number.packed());
}

// Walks both operands from their right ends. The source goes on with zeros once it is used up.
class RightToLeft {
public:
    RightToLeft(Cpu& cpu, SSb insn)
        : fields_(access_fields(cpu, insn.address1(cpu), insn.length1, insn.address2(cpu),
                                insn.length2)),
          unstored_(insn.length1), unfetched_(insn.length2) {}

    [[nodiscard]] bool done() const { return unstored_ == 0; }
    unsigned take() { return unfetched_ == 0 ? 0 : fields_.second[--unfetched_]; }
    void put(unsigned byte) { fields_.first[--unstored_] = static_cast<uint8_t>(byte); }
    [[nodiscard]] unsigned next_target() const { return fields_.first[unstored_ - 1]; }

    void swap_sign_and_digit() {
        const unsigned byte = take();
        put(byte << 4 | byte >> 4);
    }

private:
    Fields fields_;
    unsigned unstored_;
    unsigned unfetched_;
};

[[gnu::flatten]] void pack(Cpu& cpu, SSb insn) {
    RightToLeft operands{cpu, insn};
    operands.swap_sign_and_digit();
    while (!operands.done()) {
        const unsigned right = operands.take() & 0xF;
        operands.put(operands.take() << 4 | right);
    }
}

[[gnu::flatten]] void unpack(Cpu& cpu, SSb insn) {
    RightToLeft operands{cpu, insn};
    operands.swap_sign_and_digit();
    while (!operands.done()) {
        const unsigned digits = operands.take();
        operands.put(digit_zone | digits);
        if (!operands.done()) {
            operands.put(digit_zone | digits >> 4);
        }
    }
}

[[gnu::flatten]] void move_with_offset(Cpu& cpu, SSb insn) {
    RightToLeft operands{cpu, insn};
    unsigned carried = operands.next_target() & 0xF;
    while (!operands.done()) {
        const unsigned digits = operands.take();
        operands.put(digits << 4 | carried);
        carried = digits >> 4;
    }
}

constexpr Instruction rows[] = {
    // CONVERT TO BINARY
    {0x4F, "CVB", since_s370, run<convert_to_binary<int32_t, RX>>},
    {0xE306, "CVBY", retrofit_zarch, run<convert_to_binary<int32_t, RXY>>, long_displacement},
    {0xE30E, "CVBG", since_zarch, run<convert_to_binary<int64_t, RXY>>},

    // CONVERT TO DECIMAL
    {0x4E, "CVD", since_s370, run<convert_to_decimal<int32_t, RX>>},
    {0xE326, "CVDY", retrofit_zarch, run<convert_to_decimal<int32_t, RXY>>, long_displacement},
    {0xE32E, "CVDG", since_zarch, run<convert_to_decimal<int64_t, RXY>>},

    // MOVE WITH OFFSET, PACK, UNPACK
    {0xF1, "MVO", since_s370, run<move_with_offset>},
    {0xF2, "PACK", since_s370, run<pack>},
    {0xF3, "UNPK", since_s370, run<unpack>},
};

} // namespace

constexpr Table conversion{rows};

} // namespace alcides::general
