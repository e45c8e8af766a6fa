#include "encoding.hpp"

namespace alcides::fp {
namespace {

constexpr int declet_bits = 10;
constexpr int combination_bits = 5; // without the exponent's continuation
constexpr unsigned large_digit_combination = 0b11000;
constexpr unsigned infinity_combination = 0b11110;
constexpr unsigned nan_combination = 0b11111;

// Every digit has its last bit in a fixed place. A digit under 8 needs two more; the rest of the
// declet says which digits those are, and where their bits went.
constexpr unsigned declet_value(unsigned declet) {
    const unsigned left = declet >> 7 & 6;
    const unsigned middle = declet >> 4 & 6;
    const unsigned right = declet & 6;
    const auto value = [=](unsigned hundreds, unsigned tens, unsigned ones) {
        return 100 * (hundreds | (declet >> 7 & 1)) + 10 * (tens | (declet >> 4 & 1)) +
               (ones | (declet & 1));
    };
    if ((declet & 8) == 0) {
        return value(left, middle, right);
    }
    switch (right == 6 ? right + middle : right) {
    case 0: return value(left, middle, 8);
    case 2: return value(left, 8, middle);
    case 4: return value(8, middle, left);
    case 6: return value(8, 8, left);
    case 8: return value(8, left, 8);
    case 10: return value(left, 8, 8);
    default: return value(8, 8, 8);
    }
}

struct Declets {
    std::array<uint16_t, 1024> value_of{};
    std::array<uint16_t, 1000> canonical{}; // the lowest of those with the same value
};

constexpr Declets declets = [] {
    Declets tables;
    for (auto declet = static_cast<uint16_t>(tables.value_of.size()); declet-- > 0;) {
        tables.value_of[declet] = static_cast<uint16_t>(declet_value(declet));
        tables.canonical[declet_value(declet)] = declet;
    }
    return tables;
}();

int trailing_bits(DecimalFormat format) { return (format.precision - 1) / 3 * declet_bits; }

} // namespace

Decimal decode(Wide encoded, DecimalFormat format) {
    const auto head = static_cast<unsigned>(encoded >> trailing_bits(format));
    const unsigned continuation = head & low_ones<unsigned>(format.continuation_bits);
    const unsigned combination =
        head >> format.continuation_bits & low_ones<unsigned>(combination_bits);
    const bool negative = head >> (format.continuation_bits + combination_bits) != 0;

    Wide trailing = 0;
    for (int at = trailing_bits(format) - declet_bits; at >= 0; at -= declet_bits) {
        trailing =
            trailing * 1000 + declets.value_of[low_half(encoded >> at & low_ones(declet_bits))];
    }
    if (combination == infinity_combination) {
        return {Kind::infinity, negative, 0, trailing};
    }
    if (combination == nan_combination) {
        const bool signaling = continuation >> (format.continuation_bits - 1) != 0;
        return {signaling ? Kind::signaling_nan : Kind::quiet_nan, negative, 0, trailing};
    }
    const bool large = combination >= large_digit_combination;
    const unsigned leftmost_digit = large ? 8 + (combination & 1) : combination & 7;
    const unsigned exponent_head = large ? combination >> 1 & 3 : combination >> 3;
    const auto biased = static_cast<int>(exponent_head << format.continuation_bits | continuation);
    return Decimal::from(negative, leftmost_digit * ten_to(format.precision - 1) + trailing,
                         biased - format.bias);
}

Wide encode(const Decimal& number, DecimalFormat format) {
    Wide trailing = 0;
    Wide rest = number.significand;
    for (int at = 0; at < trailing_bits(format); at += declet_bits, rest /= 1000) {
        trailing |= Wide{declets.canonical[low_half(rest % 1000)]} << at;
    }
    unsigned combination = number.is_nan() ? nan_combination : infinity_combination;
    unsigned continuation =
        number.is(Kind::signaling_nan) ? 1U << (format.continuation_bits - 1) : 0;
    if (!number.is_special()) {
        const auto leftmost_digit = static_cast<unsigned>(rest % 10);
        const auto biased = static_cast<unsigned>(number.exponent + format.bias);
        const unsigned exponent_head = biased >> format.continuation_bits;
        continuation = biased & low_ones<unsigned>(format.continuation_bits);
        combination = leftmost_digit >= 8
                          ? large_digit_combination | exponent_head << 1 | (leftmost_digit & 1)
                          : exponent_head << 3 | leftmost_digit;
    }
    const unsigned sign = number.negative ? 1U << combination_bits : 0;
    const Wide head = (sign | combination) << format.continuation_bits | continuation;
    return head << trailing_bits(format) | trailing;
}

} // namespace alcides::fp
