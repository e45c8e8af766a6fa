// Where the absolute storage of a guest under interpretive execution lies in the host's.
#pragma once

#include "core/cpu/processor.hpp"

namespace alcides::storage {

// An address that is outside any storage.
inline constexpr uint64_t nowhere = UINT64_MAX;

// `nowhere` beyond the guest's storage. If the host has no page for it, this leaves the guest's
// instruction, nullified.
uint64_t locate_in_host(cpu::Processor& guest, uint64_t absolute, bool store);

// So that no interruption of the guest can meet a page fault of the host.
void locate_guest_prefix(cpu::Processor& guest);

// For a CPU that may be a guest.
inline uint64_t host_absolute(const Cpu& any, uint64_t absolute, bool store) {
    auto& cpu = const_cast<cpu::Processor&>(static_cast<const cpu::Processor&>(any));
    return cpu.host == nullptr ? absolute : locate_in_host(cpu, absolute, store);
}

} // namespace alcides::storage
