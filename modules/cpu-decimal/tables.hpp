// The decimal instructions, a table to each file.
#pragma once

#include "operands/architectures.hpp"

namespace alcides::decimal {

using enum Facility;

using Table = std::span<const Instruction>;

extern const Table arithmetic;
extern const Table characters;
extern const Table editing;

} // namespace alcides::decimal
