#include "operands/fields.hpp"

namespace alcides {

Fields access_fields_slowly(Cpu& cpu, Address first, uint32_t first_size, Address second,
                            uint32_t second_size) {
    // Either of two faulty operands may be reported. This order is that of Hercules.
    if (first_size > bytes_left_in_page(cpu, first.value)) {
        access_field(cpu, first, first_size, Access::check_store);
    }
    const Field source = access_field(cpu, second, second_size, Access::fetch);
    return {access_field(cpu, first, first_size, Access::store), source};
}

void move_bytes(uint8_t* target, const uint8_t* source, size_t size) {
    const size_t period = reinterpret_cast<uintptr_t>(target) - reinterpret_cast<uintptr_t>(source);
    if (period >= size) [[likely]] {
        std::memmove(target, source, size);
    } else if (period == 1) {
        std::memset(target, *source, size);
    } else if (period != 0) {
        // Each copy doubles the stretch that already holds the pattern.
        for (size_t done = 0; done < size;) {
            const size_t count = done + period < size - done ? done + period : size - done;
            std::memcpy(target + done, source, count);
            done += count;
        }
    }
}

size_t equal_prefix(const uint8_t* first, const uint8_t* second, size_t size) {
    size_t at = 0;
    for (; at + 8 <= size; at += 8) {
        const uint64_t difference =
            load_big<uint64_t>(first + at) ^ load_big<uint64_t>(second + at);
        if (difference != 0) {
            return at + static_cast<size_t>(std::countl_zero(difference)) / 8;
        }
    }
    while (at < size && first[at] == second[at]) {
        ++at;
    }
    return at;
}

} // namespace alcides
