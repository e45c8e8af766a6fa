// Main storage from the inside: what the CPUs need beyond main_storage.hpp.
#pragma once

#include "core/storage/main_storage.hpp"

namespace alcides {
class Archive;
}

namespace alcides::storage {

// The smallest block that any architecture has a key for.
inline constexpr unsigned block_shift = 11;

// These four need every CPU between instructions, and the TLBs purged afterwards.
void resize(uint64_t bytes);
void clear();
void set_page_shift(unsigned shift);
void transfer_state(Archive& archive);

uint64_t page_size();

uint8_t* writable_bytes_at(uint64_t address);
uint64_t absolute_address_of(const uint8_t* bytes);

void set_key_bits(uint64_t address, uint8_t bits);

// Returns the old key.
uint8_t replace_key_bits(uint64_t address, uint8_t key, uint8_t mask);

} // namespace alcides::storage
