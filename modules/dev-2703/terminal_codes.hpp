// The codes of start-stop terminals, as a guest sees them.
#pragma once

#include "options.hpp"

namespace alcides::lines {

inline constexpr uint8_t circle_c = 0x1F; // a 2741's end of transmission
inline constexpr uint8_t circle_d = 0x16; // and its start

// Nothing for a character that the terminal lacks, or a code that it does not print.
std::optional<uint8_t> from_terminal(const Options& options, uint8_t character);
std::string to_terminal(const Options& options, uint8_t code);

} // namespace alcides::lines
