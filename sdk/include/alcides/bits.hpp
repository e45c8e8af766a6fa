// Big-endian data, and bits numbered from the left as in the Principles of Operation.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <type_traits>

namespace alcides {

template <class T> inline constexpr unsigned width_of = 8 * sizeof(T);

// Bits `first` to `last`, moved to the right end.
template <class T> constexpr T bits(T value, unsigned first, unsigned last) {
    static_assert(std::is_unsigned_v<T>);
    return static_cast<T>(static_cast<T>(value << first) >> (width_of<T> - 1 - last + first));
}

template <class T> constexpr bool bit(T value, unsigned number) {
    return bits(value, number, number) != 0;
}

// Ones in bits `first` to `last`.
template <class T = uint64_t> constexpr T bit_mask(unsigned first, unsigned last) {
    return static_cast<T>(bits(static_cast<T>(~T{0}), first, last) << (width_of<T> - 1 - last));
}

template <class T> constexpr T with_bits(T value, unsigned first, unsigned last, uint64_t field) {
    const T mask = bit_mask<T>(first, last);
    return static_cast<T>((value & ~mask) | ((field << (width_of<T> - 1 - last)) & mask));
}

template <class T> constexpr T reverse_bytes(T value) {
    static_assert(sizeof(T) <= 8);
    if constexpr (sizeof(T) == 1) {
        return value;
    } else if constexpr (sizeof(T) == 2) {
        return static_cast<T>(__builtin_bswap16(static_cast<uint16_t>(value)));
    } else if constexpr (sizeof(T) == 4) {
        return static_cast<T>(__builtin_bswap32(static_cast<uint32_t>(value)));
    } else {
        return static_cast<T>(__builtin_bswap64(static_cast<uint64_t>(value)));
    }
}

// Converts between the host's byte order and the guest's, in either direction.
template <class T> constexpr T big_endian(T value) {
    return std::endian::native == std::endian::big ? value : reverse_bytes(value);
}

template <class T> T load_big(const void* bytes) {
    T value;
    std::memcpy(&value, bytes, sizeof value);
    return big_endian(value);
}

template <class T> void store_big(void* bytes, T value) {
    value = big_endian(value);
    std::memcpy(bytes, &value, sizeof value);
}

template <class T> T load_little(const void* bytes) { return reverse_bytes(load_big<T>(bytes)); }

template <class T> void store_little(void* bytes, T value) {
    store_big(bytes, reverse_bytes(value));
}

// An unaligned big-endian field, for structs that lay out control blocks.
template <class T> struct Big {
    uint8_t bytes[sizeof(T)];

    operator T() const { return load_big<T>(bytes); }
    Big& operator=(T value) {
        store_big(bytes, value);
        return *this;
    }
};

} // namespace alcides
