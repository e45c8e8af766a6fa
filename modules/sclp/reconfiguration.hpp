// The commands by which a system takes a standby CPU into its configuration, or gives one up.
#pragma once

#include "sccb.hpp"

#include <alcides/fast/cpu.hpp>

#include <optional>

namespace alcides::sclp {

// For such a command, this makes the change and has the instruction start over.
void reconfigure(Cpu& cpu, uint32_t command);

// Nothing if it is another command.
std::optional<Response> reconfiguration_outcome(uint32_t command);

} // namespace alcides::sclp
