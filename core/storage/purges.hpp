// Purges, and the changes of storage keys that need them. As in AlcKernelTable.
#pragma once

#include "core/cpu/processor.hpp"

namespace alcides::storage {

void purge_tlb(cpu::Processor& cpu, uint32_t scope);
void purge_space(cpu::Processor& cpu, uint32_t scope, uint64_t designation);
void purge_frame(cpu::Processor& cpu, uint32_t scope, uint64_t absolute);

// On all CPUs, which must be held.
void purge_everywhere(uint64_t absolute);

uint8_t change_key(cpu::Processor& cpu, uint64_t absolute, uint8_t key, uint8_t mask);

} // namespace alcides::storage
