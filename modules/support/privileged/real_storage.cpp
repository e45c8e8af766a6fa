#include "privileged/real_storage.hpp"

#include "privileged/controls.hpp"

namespace alcides {
namespace {

// Gives `visit` the host bytes of each page of an operand, and their offset in it.
template <class Locate, class Visit>
void for_each_page(Cpu& cpu, uint64_t size, unsigned key, Access access, Locate locate,
                   Visit visit) {
    for (uint64_t done = 0; done < size;) {
        const AlcSpan span = access_page(cpu, locate(done), size - done, access, key);
        visit(span, done);
        done += span.size;
    }
}

template <class Locate>
void fetch_pages(Cpu& cpu, void* bytes, uint64_t size, unsigned key, Locate locate) {
    for_each_page(cpu, size, key, Access::fetch, locate, [&](AlcSpan span, uint64_t offset) {
        std::memcpy(static_cast<uint8_t*>(bytes) + offset, span.bytes, span.size);
    });
}

template <class Locate>
void store_pages(Cpu& cpu, const void* bytes, uint64_t size, unsigned key, Locate locate) {
    for_each_page(cpu, size, key, Access::check_store, locate, [](AlcSpan, uint64_t) {});
    for_each_page(cpu, size, key, Access::store, locate, [&](AlcSpan span, uint64_t offset) {
        std::memcpy(span.bytes, static_cast<const uint8_t*>(bytes) + offset, span.size);
    });
}

} // namespace

void require_in_storage(Cpu& cpu, uint64_t absolute) {
    raise_any(cpu, test_access(cpu, absolute_address(absolute), 0, Access::fetch));
}

void check_low_address_protection(Cpu& cpu, uint64_t address) {
    constexpr uint64_t limit = 512;
    const uint64_t second_page = cpu.is(Architecture::zarch) ? block_size : 0;
    if ((address & ~second_page) < limit && cpu.control(low_address_protection)) {
        cpu.exception.translation_id = block_of(address);
        cpu.exception.access_id = 0;
        cpu.raise(Exception::protection);
    }
}

Field access_field_wrapping(Cpu& cpu, Address address, uint64_t limit, uint32_t size, Access access,
                            unsigned key) {
    const AlcSpan head = access_page(cpu, address, size, access, key);
    const Address rest{(address.value + head.size) & limit, address.space};
    uint8_t* const tail =
        head.size < size ? access_page(cpu, rest, size - head.size, access, key).bytes : nullptr;
    return {head.bytes, tail, static_cast<uint32_t>(head.size), size};
}

void fetch_bytes(Cpu& cpu, Address address, void* bytes, uint64_t size, unsigned key) {
    fetch_pages(cpu, bytes, size, key, [&](uint64_t at) { return cpu.advance(address, at); });
}

void store_bytes(Cpu& cpu, Address address, const void* bytes, uint64_t size, unsigned key) {
    store_pages(cpu, bytes, size, key, [&](uint64_t at) { return cpu.advance(address, at); });
}

void fetch_real_bytes(Cpu& cpu, uint64_t real, void* bytes, uint64_t size) {
    fetch_pages(cpu, bytes, size, 0,
                [&](uint64_t at) { return absolute_address(cpu.absolute(real + at)); });
}

void store_real_bytes(Cpu& cpu, uint64_t real, const void* bytes, uint64_t size) {
    store_pages(cpu, bytes, size, 0,
                [&](uint64_t at) { return absolute_address(cpu.absolute(real + at)); });
}

void clear_block(Cpu& cpu, uint64_t absolute) {
    for_each_page(
        cpu, block_size, 0, Access::store,
        [&](uint64_t at) { return absolute_address(absolute + at); },
        [](AlcSpan span, uint64_t /*offset*/) { std::memset(span.bytes, 0, span.size); });
}

} // namespace alcides
