// Dynamic address translation and access-register translation: the walks behind the TLB.
#pragma once

#include <alcides/fast/cpu.hpp>

namespace alcides::storage {

// In the CPU's architecture; for S/370, with the page and segment sizes of its CR0.
AlcTranslation translate(const Cpu& cpu, uint64_t designation, uint64_t address);

// ALETs 0 and 1 give the primary and secondary spaces.
AlcAddressSpace translate_alet(const Cpu& cpu, uint32_t alet, uint16_t authorization_index);

} // namespace alcides::storage
