// The statements that say what the machine is.
#pragma once

#include "privileged/identity.hpp"

namespace alcides::control {

extern Identity identity;

// For the registration section.
void add_identity();

// As STORE CPU ID has it.
uint64_t cpu_id(uint32_t architecture, uint32_t cpu_address);

} // namespace alcides::control
