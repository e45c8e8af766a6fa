// Storage operands, through the TLB.
#pragma once

#include <alcides/fast/cpu.hpp>

namespace alcides {

enum class Access : uint8_t {
    fetch = ALC_FETCH,
    store = ALC_STORE, // allows fetching as well
    check_store = ALC_CHECK_STORE,
};

inline const AlcTlbEntry& tlb_entry(const Cpu& cpu, Address address, Access access) {
    const AlcTlb& tlb = *cpu.tlb[address.space];
    const uint64_t index = (address.value >> cpu.page_shift) % ALC_TLB_ENTRIES;
    return access == Access::fetch ? tlb.fetch[index] : tlb.store[index];
}

inline uint8_t* host_address(const AlcTlbEntry& entry, uint64_t address) {
    return entry.bytes + (address - entry.start);
}

inline bool covers(const AlcTlbEntry& entry, uint64_t address, uint64_t size) {
    const uint64_t offset = address - entry.start;
    return offset < entry.size && size <= entry.size - offset;
}

inline uint64_t bytes_left_in_page(const Cpu& cpu, uint64_t address) {
    const uint64_t page_size = uint64_t{1} << cpu.page_shift;
    return page_size - (address & (page_size - 1));
}

// The first `size` bytes at `address`, or as many as are in its page, under any key. This form
// also takes ALC_SPACE_ACCESS_REGISTER.
inline AlcSpan access_page(Cpu& cpu, Address address, uint64_t size, Access access, unsigned key) {
    return kernel().access(&cpu, address.value, size, static_cast<uint8_t>(address.space),
                           static_cast<uint8_t>(key), static_cast<uint8_t>(access));
}

// The same under the PSW key.
inline AlcSpan access_page(Cpu& cpu, Address address, uint64_t size, Access access) {
    const uint64_t left = bytes_left_in_page(cpu, address.value);
    size = size < left ? size : left;
    const AlcTlbEntry& entry = tlb_entry(cpu, address, access);
    if (covers(entry, address.value, size)) [[likely]] {
        return {host_address(entry, address.value), size};
    }
    return access_page(cpu, address, size, access, cpu.psw.key);
}

// An operand of 1 to 2,048 bytes, all of them accessible. It lies in at most two pages.
struct Field {
    uint8_t* head;
    uint8_t* tail;
    uint32_t head_size;
    uint32_t size;

    [[nodiscard]] bool contiguous() const { return head_size == size; }

    uint8_t& operator[](size_t index) const {
        return index < head_size ? head[index] : tail[index - head_size];
    }

    void copy_to(void* bytes) const {
        std::memcpy(bytes, head, head_size);
        if (!contiguous()) {
            std::memcpy(static_cast<uint8_t*>(bytes) + head_size, tail, size - head_size);
        }
    }

    void copy_from(const void* bytes) const {
        std::memcpy(head, bytes, head_size);
        if (!contiguous()) {
            std::memcpy(tail, static_cast<const uint8_t*>(bytes) + head_size, size - head_size);
        }
    }
};

[[gnu::noinline]] inline Field access_field(Cpu& cpu, Address address, uint32_t size, Access access,
                                            unsigned key) {
    const uint64_t left = bytes_left_in_page(cpu, address.value);
    if (size <= left) {
        return {access_page(cpu, address, size, access, key).bytes, nullptr, size, size};
    }
    const Address rest = cpu.advance(address, left);
    if (access == Access::store) {
        // Neither page counts as changed unless both can be.
        access_page(cpu, address, left, Access::check_store, key);
        access_page(cpu, rest, size - left, Access::check_store, key);
    }
    uint8_t* const head = access_page(cpu, address, left, access, key).bytes;
    uint8_t* const tail = access_page(cpu, rest, size - left, access, key).bytes;
    return {head, tail, static_cast<uint32_t>(left), size};
}

inline Field access_field(Cpu& cpu, Address address, uint32_t size, Access access) {
    const AlcTlbEntry& entry = tlb_entry(cpu, address, access);
    if (covers(entry, address.value, size)) [[likely]] {
        return {host_address(entry, address.value), nullptr, size, size};
    }
    return access_field(cpu, address, size, access, cpu.psw.key);
}

namespace detail {

template <class T> [[gnu::noinline]] T fetch_slowly(Cpu& cpu, Address address, unsigned key) {
    const Field field = access_field(cpu, address, sizeof(T), Access::fetch, key);
    if (field.contiguous()) {
        return load_big<T>(field.head);
    }
    uint8_t bytes[sizeof(T)];
    field.copy_to(bytes);
    return load_big<T>(bytes);
}

template <class T>
[[gnu::noinline]] void store_slowly(Cpu& cpu, Address address, T value, unsigned key) {
    const Field field = access_field(cpu, address, sizeof(T), Access::store, key);
    if (field.contiguous()) {
        store_big(field.head, value);
        return;
    }
    uint8_t bytes[sizeof(T)];
    store_big(bytes, value);
    field.copy_from(bytes);
}

} // namespace detail

// An integer of up to eight bytes.
template <class T> [[gnu::always_inline]] inline T fetch(Cpu& cpu, Address address) {
    static_assert(sizeof(T) <= 8);
    const AlcTlbEntry& entry = tlb_entry(cpu, address, Access::fetch);
    if (address.value - entry.start < entry.doubleword_span) [[likely]] {
        return load_big<T>(host_address(entry, address.value));
    }
    return detail::fetch_slowly<T>(cpu, address, cpu.psw.key);
}

template <class T> [[gnu::always_inline]] inline void store(Cpu& cpu, Address address, T value) {
    static_assert(sizeof(T) <= 8);
    const AlcTlbEntry& entry = tlb_entry(cpu, address, Access::store);
    if (address.value - entry.start < entry.doubleword_span) [[likely]] {
        store_big(host_address(entry, address.value), value);
    } else {
        detail::store_slowly(cpu, address, value, cpu.psw.key);
    }
}

// The machine's own accesses to tables and assigned locations, which no protection applies to.
// They are aligned, and can only draw an addressing exception.
template <class T> T fetch_real(Cpu& cpu, uint64_t real) {
    return detail::fetch_slowly<T>(cpu, {cpu.absolute(real), ALC_SPACE_ABSOLUTE}, 0);
}

template <class T> void store_real(Cpu& cpu, uint64_t real, T value) {
    detail::store_slowly(cpu, {cpu.absolute(real), ALC_SPACE_ABSOLUTE}, value, 0);
}

} // namespace alcides
