// An operand of any length whose address and length are in registers.
#pragma once

#include <alcides/fast/storage.hpp>

namespace alcides {

// The condition code that asks the program to run the instruction again for the rest.
inline constexpr unsigned partial_completion = 3;

// How many bytes an instruction that can end with condition code 3 takes at a time.
inline constexpr uint64_t cpu_determined_bytes = 4096;

// As a size: whatever is left of the page.
inline constexpr uint64_t whole_page = ~uint64_t{0};

constexpr uint64_t smaller(uint64_t first, uint64_t second) {
    return first < second ? first : second;
}

// Lengths have 64 bits in the 64-bit addressing mode, and otherwise 32.
inline uint64_t length_mask(const Cpu& cpu) {
    return cpu.addressing(addressing_64) ? ~uint64_t{0} : 0xFFFF'FFFF;
}

// The address is in an even register and the length in the odd one after it. The registers change
// only in `commit`, so an exception leaves them at the last unit of operation.
class Stream {
public:
    Stream(Cpu& cpu, unsigned r) : Stream(cpu, r, length_mask(cpu)) {}

    Stream(Cpu& cpu, unsigned r, uint64_t length_bits)
        : cpu_(cpu), r_(r), length_bits_(length_bits), address_(cpu.address_in(r)),
          length_(cpu.gr[r | 1] & length_bits) {
        cpu.require_even(r);
    }

    [[nodiscard]] Address address() const { return address_; }
    [[nodiscard]] uint64_t length() const { return length_; }
    [[nodiscard]] bool empty() const { return length_ == 0; }

    [[nodiscard]] uint64_t left_in_page() const {
        return smaller(length_, bytes_left_in_page(cpu_, address_.value));
    }

    // The operand's next bytes, up to `most` and to the end of their page.
    [[nodiscard]] AlcSpan page(Access access, uint64_t most = whole_page) const {
        return access_page(cpu_, address_, smaller(length_, most), access);
    }

    template <class T> [[nodiscard]] T peek(uint64_t offset = 0) const {
        return fetch<T>(cpu_, cpu_.advance(address_, offset));
    }

    template <class T> void put(T value) {
        store(cpu_, address_, value);
        advance(sizeof value);
    }

    void advance(uint64_t bytes) {
        address_ = cpu_.advance(address_, bytes);
        length_ -= bytes;
    }

    // For the instructions that go from right to left.
    void retreat(uint64_t bytes) {
        address_ = cpu_.advance(address_, -bytes);
        length_ -= bytes;
    }

    void commit() const {
        cpu_.set_address(r_, address_.value);
        cpu_.gr[r_ + 1] = (cpu_.gr[r_ + 1] & ~length_bits_) | length_;
    }

private:
    Cpu& cpu_;
    unsigned r_;
    uint64_t length_bits_;
    Address address_;
    uint64_t length_;
};

// How far it is to the nearer page boundary of two operands, whatever their lengths.
inline uint64_t bytes_left_in_pages(const Cpu& cpu, const Stream& first, const Stream& second) {
    return smaller(bytes_left_in_page(cpu, first.address().value),
                   bytes_left_in_page(cpu, second.address().value));
}

// How TRANSLATE AND TEST and EDIT AND MARK report an address: the 24-bit mode keeps bits 32-39.
inline void mark_address(Cpu& cpu, uint64_t address) {
    if (cpu.addressing(addressing_24)) {
        cpu.gr[1] = with_bits(cpu.gr[1], 40, 63, address);
    } else {
        cpu.set_address(1, address);
    }
}

} // namespace alcides
