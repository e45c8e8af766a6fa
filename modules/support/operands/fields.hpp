// The two operands of a storage-to-storage instruction.
#pragma once

#include <alcides/fast/storage.hpp>

namespace alcides {

struct Fields {
    Field first;
    Field second;
};

// The host bytes of an operand that the TLB holds whole, or null.
inline uint8_t* cached_bytes(const Cpu& cpu, Address address, uint64_t size, Access access) {
    const AlcTlbEntry& entry = tlb_entry(cpu, address, access);
    return covers(entry, address.value, size) ? host_address(entry, address.value) : nullptr;
}

Fields access_fields_slowly(Cpu& cpu, Address first, uint32_t first_size, Address second,
                            uint32_t second_size);

// A first operand to store into and a second to fetch. The first counts as changed only once both
// are known to be accessible.
[[gnu::always_inline]] inline Fields access_fields(Cpu& cpu, Address first, uint32_t first_size,
                                                   Address second, uint32_t second_size) {
    uint8_t* const target = cached_bytes(cpu, first, first_size, Access::store);
    uint8_t* const source = cached_bytes(cpu, second, second_size, Access::fetch);
    if (target != nullptr && source != nullptr) [[likely]] {
        return {{target, nullptr, first_size, first_size},
                {source, nullptr, second_size, second_size}};
    }
    return access_fields_slowly(cpu, first, first_size, second, second_size);
}

// Copies from left to right as if byte by byte, so a target inside the source repeats its start.
void move_bytes(uint8_t* target, const uint8_t* source, size_t size);

// The offset of `character`, or `size` if it is not there.
inline uint64_t offset_of(uint8_t character, const uint8_t* bytes, uint64_t size) {
    const auto* const found = static_cast<const uint8_t*>(std::memchr(bytes, character, size));
    return found != nullptr ? static_cast<uint64_t>(found - bytes) : size;
}

// How many bytes at the left are equal.
size_t equal_prefix(const uint8_t* first, const uint8_t* second, size_t size);

} // namespace alcides
