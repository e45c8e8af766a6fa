// The kernel's side of alcides/fast/control.h.
#pragma once

#include <alcides/fast/control.h>

namespace alcides::cpu {

extern const AlcControlTable control_table;

void resume(AlcCpu* cpu);

} // namespace alcides::cpu
