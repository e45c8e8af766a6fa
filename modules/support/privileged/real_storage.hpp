// Storage by real and absolute address, with no key-controlled protection.
#pragma once

#include <alcides/fast/storage.hpp>

namespace alcides {

inline constexpr uint64_t block_size = 4096;

constexpr uint64_t block_of(uint64_t address) { return address & ~(block_size - 1); }

constexpr Address absolute_address(uint64_t address) { return {address, ALC_SPACE_ABSOLUTE}; }

template <class T> T fetch_absolute(Cpu& cpu, uint64_t address) {
    return detail::fetch_slowly<T>(cpu, absolute_address(address), 0);
}

template <class T> void store_absolute(Cpu& cpu, uint64_t address, T value) {
    detail::store_slowly(cpu, absolute_address(address), value, 0);
}

void require_in_storage(Cpu& cpu, uint64_t absolute);
void check_low_address_protection(Cpu& cpu, uint64_t address);

// Like access_field, for an address that wraps at `limit` whatever the addressing mode.
Field access_field_wrapping(Cpu& cpu, Address address, uint64_t limit, uint32_t size, Access access,
                            unsigned key);

// Any number of bytes, in any space and under any key. An exception comes before any is moved.
void fetch_bytes(Cpu& cpu, Address address, void* bytes, uint64_t size, unsigned key);
void store_bytes(Cpu& cpu, Address address, const void* bytes, uint64_t size, unsigned key);

// The same for real addresses.
void fetch_real_bytes(Cpu& cpu, uint64_t real, void* bytes, uint64_t size);
void store_real_bytes(Cpu& cpu, uint64_t real, const void* bytes, uint64_t size);

void clear_block(Cpu& cpu, uint64_t absolute);

} // namespace alcides
