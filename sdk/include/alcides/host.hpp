// The kernel's tables and this module's handle. Both are set before the first section runs.
#pragma once

#include <alcides/abi/module.h>

namespace alcides {

[[gnu::visibility("hidden")]] inline const AlcHost* host = nullptr;
[[gnu::visibility("hidden")]] inline AlcModule* self = nullptr;

} // namespace alcides
