#include "operands/packed.hpp"

namespace alcides {
namespace {

constexpr uint64_t ten_to_the_8th = 100'000'000;
constexpr uint64_t ten_to_the_16th = ten_to_the_8th * ten_to_the_8th;

// Each step joins neighbouring groups of digits, in all lanes at once.
uint64_t sixteen_digits_to_binary(uint64_t digits) {
    digits -= (digits >> 4 & 0x0F0F'0F0F'0F0F'0F0F) * (0x10 - 10);
    digits -= (digits >> 8 & 0x00FF'00FF'00FF'00FF) * (0x100 - 100);
    digits -= (digits >> 16 & 0x0000'FFFF'0000'FFFF) * (0x1'0000 - 10'000);
    return digits - (digits >> 32) * (0x1'0000'0000 - ten_to_the_8th);
}

// The reverse. A multiplication and a shift divide each lane by 100, and then by 10.
uint64_t to_eight_digits(uint64_t binary) {
    uint64_t lanes = binary / 10'000 << 32 | binary % 10'000;
    lanes += (lanes * 5243 >> 19 & 0x0000'007F'0000'007F) * (0x1'0000 - 100);
    lanes += (lanes * 103 >> 10 & 0x000F'000F'000F'000F) * (0x10 - 10);
    lanes = (lanes | lanes >> 8) & 0x0000'FFFF'0000'FFFF;
    return (lanes | lanes >> 16) & 0xFFFF'FFFF;
}

uint64_t to_sixteen_digits(uint64_t binary) {
    return to_eight_digits(binary / ten_to_the_8th) << 32 |
           to_eight_digits(binary % ten_to_the_8th);
}

} // namespace

Quadword to_binary(Digits digits) {
    const auto high = static_cast<uint64_t>(digits >> 64);
    const uint64_t low = sixteen_digits_to_binary(static_cast<uint64_t>(digits));
    return high == 0 ? low : Quadword{sixteen_digits_to_binary(high)} * ten_to_the_16th + low;
}

Digits to_digits(Quadword binary) {
    if (binary < ten_to_the_16th) {
        return to_sixteen_digits(static_cast<uint64_t>(binary));
    }
    return quadword(to_sixteen_digits(static_cast<uint64_t>(binary / ten_to_the_16th)),
                    to_sixteen_digits(static_cast<uint64_t>(binary % ten_to_the_16th)));
}

} // namespace alcides
