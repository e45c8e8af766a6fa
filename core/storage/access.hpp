// A CPU's accesses to storage when its inline TLB check has missed.
#pragma once

#include "core/cpu/processor.hpp"

#include <alcides/fast/storage.hpp>

namespace alcides::storage {

// As the calls of the same names in AlcKernelTable and AlcEngineTable.
AlcSpan access(cpu::Processor& cpu, Address address, uint64_t size, unsigned key, Access kind);
uint8_t* try_access(cpu::Processor& cpu, Address address, uint64_t size, Access kind);
Exception test_access(cpu::Processor& cpu, Address address, unsigned key, Access kind,
                      uint64_t& absolute);

// The entry from whose `start` to `permitted_end` instructions may be fetched; it holds the
// halfword at `address`. Null with an exception.
const AlcTlbEntry* instruction_entry(cpu::Processor& cpu, uint64_t address, Exception& exception);

// The CPU's first page, for storing the bytes from `offset` on as an interruption does.
uint8_t* prefix_area(cpu::Processor& cpu, uint32_t offset, uint32_t size);

} // namespace alcides::storage
