#include "trace_table.hpp"

#include "privileged/real_storage.hpp"

namespace alcides::linkage {
namespace {

// An entry's first byte. Where a form has an address of eight bytes, its type is one more.
namespace type {
constexpr unsigned set_secondary_asn = 0x10;
constexpr unsigned program_call = 0x21;
constexpr unsigned program_transfer = 0x31;
constexpr unsigned program_return = 0x32;
constexpr unsigned subspace_branch = 0x41;
constexpr unsigned mode = 0x51;
constexpr unsigned explicit_entry = 0x70;
} // namespace type

// The second byte of the entries of type::mode.
namespace form {
constexpr unsigned leave_64_bit_mode = 0x20;
constexpr unsigned enter_64_bit_mode = 0x30;
constexpr unsigned leave_from_above_2g = 0x60;
constexpr unsigned branch_out_of_64_bit_mode = 0xA0;
constexpr unsigned branch_into_64_bit_mode = 0xB0;
constexpr unsigned branch_above_2g = 0xC0;
constexpr unsigned branch_into_mode_above_2g = 0xF0;
} // namespace form

// In the 64-bit mode, an address takes a word whenever it fits one.
bool needs_doubleword(Destination where) { return where.address > UINT32_MAX; }

unsigned extra_words(Destination where) { return needs_doubleword(where) ? 1 : 0; }

// Two bits that tell how an address is recorded.
unsigned form_of(Destination where) { return where.wide() ? 2 + extra_words(where) : 0; }

} // namespace

bool Trace::traces_spaces() const { return !cpu_.is(Architecture::s370) && bit(cpu_.cr[12], 62); }

bool Trace::traces_branches() const {
    return !cpu_.is(Architecture::s370) && bit(cpu_.cr[12], cpu_.is(Architecture::zarch) ? 0 : 32);
}

bool Trace::traces_switch_to(uint64_t new_mode) const {
    return cpu_.is(Architecture::zarch) && bit(cpu_.cr[12], 1) &&
           (new_mode == addressing_64) != cpu_.addressing(addressing_64);
}

uint64_t Trace::address() const {
    return cpu_.cr[12] & bit_mask(cpu_.is(Architecture::zarch) ? 2 : 33, 61);
}

void Trace::put(uint64_t value, unsigned size) {
    while (size-- != 0) {
        bytes_[size_++] = static_cast<uint8_t>(value >> 8 * size);
    }
}

void Trace::put_header(unsigned type, unsigned flags, unsigned rest) {
    put(type << 24 | flags << 16 | rest, 4);
}

void Trace::put_address(Destination where, bool last_bit) {
    put(where.packed() | (last_bit ? 1 : 0), needs_doubleword(where) ? 8 : 4);
}

void Trace::check_room() {
    check_low_address_protection(cpu_, address());
    require_in_storage(cpu_, cpu_.absolute(address()));
    cpu_.require(block_of(address() + size_) == block_of(address()), Exception::trace_table);
}

void Trace::commit() {
    if (size_ != 0) {
        store_real_bytes(cpu_, address(), bytes_, size_);
        cpu_.cr[12] += size_;
    }
}

void Trace::branch(Destination target) {
    if (!traces_branches()) {
        return;
    }
    if (target.above_2g()) {
        put_header(type::mode + 1, form::branch_above_2g);
        put(target.address, 8);
    } else {
        put(target.address | (target.mode != addressing_24 ? Destination::mode_31_flag : 0), 4);
    }
    check_room();
}

void Trace::mode_switch(uint64_t new_mode) {
    if (!traces_switch_to(new_mode)) {
        return;
    }
    const auto next = Destination::next_instruction(cpu_);
    put_header(type::mode + extra_words(next), needs_doubleword(next) ? form::leave_from_above_2g
                                               : next.wide()          ? form::leave_64_bit_mode
                                                                      : form::enter_64_bit_mode);
    put_address(next);
    check_room();
}

void Trace::branch_that_sets_mode(Destination target) {
    if (!traces_branches() || !traces_switch_to(target.mode)) {
        branch(target);
        mode_switch(target.mode);
        return;
    }
    put_header(type::mode + extra_words(target), needs_doubleword(target)
                                                     ? form::branch_into_mode_above_2g
                                                 : target.wide() ? form::branch_into_64_bit_mode
                                                                 : form::branch_out_of_64_bit_mode);
    put_address(target);
    check_room();
}

void Trace::branch_in_subspace_group(uint32_t alet, Destination target) {
    if (!traces_spaces()) {
        branch(target);
        return;
    }
    put(type::subspace_branch + (target.wide() ? 1 : 0), 1);
    put(bits(alet, 7, 7) << 23 | bits(alet, 9, 31), 3);
    put(target.packed(), target.wide() ? 8 : 4);
    check_room();
}

void Trace::set_secondary_asn(uint16_t asn, bool with_instance) {
    if (traces_spaces()) {
        put_header(type::set_secondary_asn, with_instance ? 1 : 0, asn);
        check_room();
    }
}

void Trace::program_call(PcNumber number, uint64_t new_mode) {
    if (!traces_spaces()) {
        return;
    }
    const auto next = Destination::next_instruction(cpu_);
    const unsigned key = cpu_.psw.key;
    if (number.is_long) {
        put_header(type::program_call + 1 + extra_words(next),
                   key << 4 | 8 | (next.wide() ? 2 : 0) | extra_words(next) << 2 |
                       (new_mode == addressing_64 ? 1 : 0));
        put_address(next, cpu_.psw.problem_state);
        put(number.raw, 4);
    } else {
        put_header(type::program_call + (next.wide() ? 1 : 0), key << 4, number.raw);
        put(next.packed() | (cpu_.psw.problem_state ? 1 : 0), next.wide() ? 8 : 4);
    }
    check_room();
}

void Trace::program_return(uint16_t asn, StoredPsw psw) {
    if (!traces_spaces()) {
        return;
    }
    const Destination target = psw.destination(cpu_);
    const auto next = Destination::next_instruction(cpu_);
    put_header(type::program_return + extra_words(target) + extra_words(next),
               unsigned{cpu_.psw.key} << 4 | form_of(target) << 2 | form_of(next), asn);
    put_address(target, psw.problem_state());
    put_address(next);
    check_room();
}

void Trace::program_transfer(uint16_t asn, uint64_t r2, bool with_instance) {
    if (!traces_spaces()) {
        return;
    }
    const auto target = Destination::from_register(cpu_, r2);
    put_header(type::program_transfer + extra_words(target),
               unsigned{cpu_.psw.key} << 4 | form_of(target) << 2 | (with_instance ? 1 : 0), asn);
    put_address(target);
    check_room();
}

void Trace::explicit_entry(unsigned r1, unsigned r3, uint32_t operand, bool wide) {
    constexpr unsigned wide_format = 0x80;
    const unsigned further_registers = (r3 - r1) % 16;
    put(type::explicit_entry | further_registers, 1);
    put(wide ? wide_format : 0, 1);
    if (wide) {
        put(kernel().unique_tod(), 8);
        put(0, 2);
    } else {
        put(kernel().unique_tod(), 6);
    }
    put(operand, 4);
    for (unsigned index = 0; index <= further_registers; ++index) {
        put(cpu_.gr[(r1 + index) % 16], wide ? 8 : 4);
    }
    check_room();
}

} // namespace alcides::linkage
