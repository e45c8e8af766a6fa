// The densely-packed-decimal encoding of the three formats.
#pragma once

#include "decimal.hpp"

namespace alcides::fp {

Decimal decode(Wide encoded, DecimalFormat format);

// Always with canonical declets and zeros in the reserved bits. A significand loses the digits at
// its left that have no room.
Wide encode(const Decimal& number, DecimalFormat format);

template <class T> Decimal unpack_decimal(T encoded) { return decode(encoded, decimal<T>); }

template <class T> T pack_decimal(const Decimal& number) {
    return static_cast<T>(encode(number, decimal<T>));
}

} // namespace alcides::fp
