// Decimal arithmetic with an unbounded exponent, and conversion of radix, on decNumber.
//
// No operand is a NaN, and an invalid operation yields one. An exact result has the exponent
// nearest to the preferred one. Any other has two more digits than the longest format, and rounds
// to each format as the precise value would.
#pragma once

#include "decimal.hpp"

namespace alcides::fp {

Decimal add(const Decimal& a, const Decimal& b, Rounding method);
Decimal multiply(const Decimal& a, const Decimal& b);
Decimal divide(const Decimal& dividend, const Decimal& divisor);

// Here a NaN is allowed.
std::partial_ordering compare(const Decimal& a, const Decimal& b);

// For finite numbers in the range of the extended formats.
Decimal to_decimal(const Number& number);
Number to_binary(const Decimal& number);

} // namespace alcides::fp
