// CODEPAGE: how the host's characters and the guest's stand for each other.
#pragma once

#include <cstdint>

namespace alcides::machine {

const uint8_t* host_to_guest();
const uint8_t* guest_to_host();

// Adds the statement, and chooses the page of HERCULES_CP or else the default.
void initialize_code_pages();

} // namespace alcides::machine
