// Handing devices from one build of a module to the next.
#pragma once

#include <alcides/abi/base.h>

namespace alcides::channel {

// Under a cpu::Pause and a Freeze: makes each device of `from` anew with the same type of `to`, and
// carries its state across. If that fails, the devices so far stay with `to`, and the rest with
// `from`.
void move_devices(const AlcModule* from, const AlcModule* to);

} // namespace alcides::channel
