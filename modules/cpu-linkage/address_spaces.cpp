#include "address_spaces.hpp"

#include "privileged/real_storage.hpp"

namespace alcides::linkage {
namespace {

using spaces::Aste;

constexpr uint32_t short_entry_size = 16;

uint32_t aste_size(const Cpu& cpu) {
    return address_space_functions(cpu) ? sizeof(Aste) : short_entry_size;
}

// z/Architecture ignores the reserved bits of both tables.
void require_zeros(Cpu& cpu, uint64_t reserved_bits) {
    cpu.require(reserved_bits == 0 || cpu.is(Architecture::zarch),
                Exception::asn_translation_specification);
}

uint32_t high_origin_bits(const Cpu& cpu, uint32_t word) {
    return cpu.is(Architecture::s370) ? bits(word, 1, 7) : 0;
}

} // namespace

AddressSpace space_named_in(Cpu& cpu, unsigned r, bool with_instance, Authority role) {
    AddressSpace space{cpu, cpu.gpr<uint16_t>(r)};
    const Aste& entry = space.raise_failure().entry();
    if (with_instance) {
        require_mode(cpu, !entry.controlled_asn() || !cpu.psw.problem_state);
        space.use_instance().check_instance(static_cast<uint32_t>(bits(cpu.gr[r], 0, 31)), role);
    } else {
        require_mode(cpu, !reuses_numbers(cpu) || !entry.reusable_asn());
    }
    return space.authorize(authorization_index(cpu), role).enter_subspace().raise_failure();
}

Aste fetch_aste(Cpu& cpu, uint32_t origin) {
    Aste entry{};
    fetch_real_bytes(cpu, origin, &entry, aste_size(cpu));
    return entry;
}

Exception check_subspace(Cpu& cpu, const Aste& entry) {
    if (entry.invalid()) {
        return Exception::aste_validity;
    }
    return entry.sequence() == fetch_real<uint32_t>(cpu, Duct{cpu}.subspace_sequence())
               ? Exception::none
               : Exception::aste_sequence;
}

bool in_subspace_group(const Cpu& cpu, uint64_t designation) {
    return address_space_functions(cpu) && bit(designation, 54);
}

uint64_t subspace_designation(const Cpu& cpu, uint64_t base, uint64_t subspace) {
    const uint64_t events =
        bit_mask(56, 56) | (cpu.is(Architecture::zarch) ? bit_mask(57, 57) : bit_mask(32, 32));
    return (base & events) | (subspace & ~events);
}

void set_designation(const Cpu& cpu, uint64_t& control, uint64_t designation) {
    control = with_bits(control, cpu.is(Architecture::zarch) ? 0 : 32, 63, designation);
}

void make_primary_secondary(const Cpu& cpu, uint64_t (&cr)[16], bool with_instance) {
    cr[3] = with_bits(cr[3], 48, 63, cr[4]);
    if (with_instance || reuses_numbers(cpu)) {
        cr[3] = with_bits(cr[3], 0, 31, bits(cr[4], 0, 31));
    }
    set_designation(cpu, cr[secondary_designation], cr[primary_designation]);
}

AddressSpace::AddressSpace(Cpu& cpu, uint16_t asn) : cpu_(cpu), asn_(asn) {
    require_mode(cpu, cpu.control(asn_translation_control));
    const uint64_t first_table = bits(cpu.cr[14], 45, 63) * block_size;
    const auto first_entry =
        fetch_real<uint32_t>(cpu, table_address(cpu, first_table + 4 * uint64_t{bits(asn, 0, 9)}));
    fail_unless(!bit(first_entry, 0), Exception::afx_translation);
    if (!failed()) {
        const uint32_t size = aste_size(cpu);
        require_zeros(cpu, first_entry % size | high_origin_bits(cpu, first_entry));
        origin_ = static_cast<uint32_t>(
            table_address(cpu, first_entry / size * size + size * bits(asn, 10, 15)));
        load_entry();
    }
}

AddressSpace::AddressSpace(Cpu& cpu, uint16_t asn, uint32_t origin)
    : cpu_(cpu), asn_(asn), origin_(origin) {
    require_mode(cpu, cpu.control(asn_translation_control));
    load_entry();
}

void AddressSpace::load_entry() {
    entry_ = fetch_aste(cpu_, origin_);
    designation_ = entry_.designation(cpu_);
    fail_unless(!entry_.invalid(), Exception::asx_translation);
    if (!failed()) {
        const uint32_t first = entry_.word[0];
        require_zeros(cpu_, bits(first, 30, address_space_functions(cpu_) ? 30 : 31) |
                                bits<uint32_t>(entry_.word[1], 28, 31) |
                                high_origin_bits(cpu_, first) |
                                high_origin_bits(cpu_, entry_.linkage_table(cpu_)));
    }
}

void AddressSpace::fail_unless(bool condition, Exception failure) {
    if (!condition && !failed()) {
        failure_ = failure;
    }
}

AddressSpace& AddressSpace::use_instance() {
    has_instance_ = true;
    return *this;
}

AddressSpace& AddressSpace::check_instance(uint32_t instance, Authority role) {
    constexpr uint8_t primary_id = 0x20;
    constexpr uint8_t secondary_id = 0x10;
    if (!failed() && has_instance_ && instance != entry_.instance()) {
        failure_ = Exception::aste_instance;
        access_id_ = role == Authority::primary ? primary_id : secondary_id;
    }
    return *this;
}

AddressSpace& AddressSpace::authorize(uint32_t index, Authority role) {
    if (!failed()) {
        const uint64_t byte = table_address(cpu_, entry_.authority_address(index));
        fail_unless(entry_.has_authority_entry(index) &&
                        Aste::grants(fetch_real<uint8_t>(cpu_, byte), index, role),
                    role == Authority::primary ? Exception::primary_authority
                                               : Exception::secondary_authority);
    }
    return *this;
}

AddressSpace& AddressSpace::enter_subspace() {
    if (failed() || !in_subspace_group(cpu_, designation_)) {
        return *this;
    }
    const Duct duct{cpu_};
    const auto subspace = fetch_real<uint32_t>(cpu_, duct.subspace());
    if ((subspace & Duct::subspace_active) != 0 &&
        spaces::block_origin(fetch_real<uint32_t>(cpu_, duct.base_space())) == origin_) {
        const Aste entry = fetch_aste(cpu_, spaces::block_origin(subspace));
        failure_ = check_subspace(cpu_, entry);
        designation_ = subspace_designation(cpu_, designation_, entry.designation(cpu_));
    }
    return *this;
}

AddressSpace& AddressSpace::raise_failure() {
    if (failed()) {
        cpu_.exception.translation_id = asn_;
        cpu_.exception.access_id = access_id_;
        cpu_.raise(failure_);
    }
    return *this;
}

void AddressSpace::make_primary(uint64_t (&cr)[16]) const {
    set_designation(cpu_, cr[primary_designation], designation_);
    cr[4] = with_bits(cr[4], 32, 63, entry_.authorization_index() << 16 | asn_);
    if (has_instance_) {
        cr[4] = with_bits(cr[4], 0, 31, entry_.instance());
    }
    cr[5] = with_bits(cr[5], 32, 63,
                      address_space_functions(cpu_) ? origin_ : entry_.linkage_table(cpu_));
}

void AddressSpace::make_secondary(uint64_t (&cr)[16]) const {
    set_designation(cpu_, cr[secondary_designation], designation_);
    cr[3] = with_bits(cr[3], 48, 63, asn_);
    if (has_instance_) {
        cr[3] = with_bits(cr[3], 0, 31, entry_.instance());
    }
}

} // namespace alcides::linkage
