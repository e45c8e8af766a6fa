// The orders of SIGNAL PROCESSOR.
#pragma once

#include "core/cpu/processor.hpp"

namespace alcides::cpu {

// As in AlcKernelTable.
uint32_t signal_processor(Processor& cpu, uint16_t target, uint8_t order, uint64_t parameter,
                          uint32_t& status);

void obey_own_order(Processor& cpu);

} // namespace alcides::cpu
