#include "core/cpu/per.hpp"

#include <algorithm>

namespace alcides::cpu {
namespace {

constexpr unsigned branch_address_control = 40;
constexpr unsigned storage_alteration_space_control = 42;

constexpr uint32_t code_location = 150;
constexpr uint32_t address_location = 152;
constexpr uint32_t access_id_location = 161;

// The addressing-and-translation-mode identification.
uint8_t identify_modes(const Cpu& cpu) {
    constexpr unsigned valid = 0x40;
    return static_cast<uint8_t>(valid | (cpu.addressing(addressing_64) ? 0x80U : 0U) |
                                (cpu.addressing(addressing_24) ? 0U : 0x20U) |
                                (cpu.dat() ? 0x10U : 0U) | cpu.psw.space << 2U);
}

} // namespace

bool Per::in_range(uint64_t address, uint64_t size) const {
    // Subtracting makes a range that wraps around no special case.
    return address - first_ <= last_ - first_ || first_ - address < size;
}

void Per::begin_instruction(const Cpu& cpu) {
    const bool s370 = cpu.is(Architecture::s370);
    const bool zarch = cpu.is(Architecture::zarch);
    const uint64_t address_bits = zarch ? addressing_64 : s370 ? addressing_24 : addressing_31;
    first_ = cpu.cr[10] & address_bits;
    last_ = cpu.cr[11] & address_bits;
    controls_ = s370 ? cpu.cr[9] & bit_mask(48, 63) : cpu.cr[9];
    watched_ = selected_ & (branch | instruction_fetch | storage_alteration |
                            (s370 ? register_alteration : real_store) |
                            (zarch ? nullification | zero_address : 0));
    instruction_ = cpu.psw.address;
    modes_ = s370 ? 0 : identify_modes(cpu);
    events_ = 0;
    std::copy_n(cpu.gr, 16, registers_);
    if ((watched_ & instruction_fetch) != 0 && in_range(instruction_)) {
        events_ = watched_ & (instruction_fetch | nullification);
    }
}

void Per::on_execute_target(uint64_t address) {
    if (in_range(address)) {
        events_ |= watched_ & instruction_fetch;
    }
}

void Per::on_store(uint64_t address, uint64_t size, bool space_designated, SpaceMode source,
                   uint8_t access_register) {
    if ((watched_ & storage_alteration) != 0 && in_range(address, size) &&
        (space_designated || !bit(controls_, storage_alteration_space_control))) {
        events_ |= storage_alteration;
        modes_ = modes_ == 0 ? 0 : with_bits(modes_, 6, 7, static_cast<uint64_t>(source));
        access_id_ = access_register;
    }
}

void Per::on_real_store() {
    if ((watched_ & real_store) != 0) {
        events_ |= storage_alteration | real_store;
    }
}

void Per::end_instruction(const Cpu& cpu) {
    if (cpu.branched && (!bit(controls_, branch_address_control) || in_range(cpu.psw.address))) {
        events_ |= watched_ & branch;
    }
    for (unsigned r = 0; r < 16; ++r) {
        if (bit(controls_, 48 + r) && cpu.gr[r] != registers_[r]) {
            events_ |= watched_ & register_alteration;
        }
    }
    watched_ = 0;
}

void Per::report(const Cpu& cpu, uint8_t* prefix_area) {
    prefix_area[code_location] = events_;
    prefix_area[code_location + 1] = modes_;
    if (cpu.is(Architecture::zarch)) {
        store_big(prefix_area + address_location, instruction_);
    } else {
        store_big(prefix_area + address_location, static_cast<uint32_t>(instruction_));
    }
    if (!cpu.is(Architecture::s370) && (events_ & storage_alteration) != 0) {
        prefix_area[access_id_location] = access_id_;
    }
    events_ = 0;
}

} // namespace alcides::cpu
