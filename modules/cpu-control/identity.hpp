// The statements that say what the machine is.
#pragma once

#include "privileged/identity.hpp"

#include <string_view>

namespace alcides::control {

extern Identity identity;

// For the registration section.
void add_identity();

// As STORE CPU ID has it.
uint64_t cpu_id(uint32_t architecture, uint32_t cpu_address);

// In EBCDIC, padded with blanks.
void spell(std::string_view text, uint8_t* ebcdic, size_t size);

template <size_t Size> Name<Size> name_of(std::string_view text) {
    Name<Size> name{};
    spell(text, name.letters, Size);
    return name;
}

} // namespace alcides::control
