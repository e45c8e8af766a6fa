// The CPUs' share of AlcOperationsTable.
#pragma once

#include <alcides/abi/operations.h>

namespace alcides::cpu {

bool get_status(uint32_t address, AlcCpuStatus* status);
bool set_status(uint32_t address, const AlcCpuStatus* status);
bool set_running(uint32_t address, bool running);
bool translate_logical(uint32_t address, uint64_t logical, uint64_t* absolute);

} // namespace alcides::cpu
