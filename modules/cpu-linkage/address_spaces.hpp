// ASN translation, ASN authorization and subspace replacement.
#pragma once

#include "privileged/controls.hpp"

#include <alcides/fast/space_tables.hpp>

namespace alcides::linkage {

using spaces::Authority;

inline constexpr ControlBit asn_translation_control{14, 44};

inline bool reuses_numbers(const Cpu& cpu) {
    return cpu.control({0, 44}) && cpu.is(Architecture::zarch) &&
           cpu.has(Facility::asn_and_lx_reuse);
}

inline uint32_t authorization_index(const Cpu& cpu) {
    return static_cast<uint32_t>(bits(cpu.cr[4], 32, 47));
}

// Tables lie in the first 16M of S/370, and otherwise in the first 2G.
inline uint64_t table_address(const Cpu& cpu, uint64_t address) {
    return address & (cpu.is(Architecture::s370) ? addressing_24 : addressing_31);
}

// Fields of the dispatchable-unit control table, as real addresses.
class Duct {
public:
    static constexpr uint32_t subspace_active = 0x8000'0000;

    explicit Duct(const Cpu& cpu)
        : origin_(spaces::block_origin(cpu.cr[2])), zarch_(cpu.is(Architecture::zarch)) {}

    [[nodiscard]] uint64_t base_space() const { return origin_; }
    [[nodiscard]] uint64_t subspace() const { return origin_ + 4; }
    [[nodiscard]] uint64_t subspace_sequence() const { return origin_ + 12; }
    [[nodiscard]] uint64_t authority() const { return origin_ + (zarch_ ? 20 : 36); }
    [[nodiscard]] uint64_t return_address() const { return origin_ + 32; }
    [[nodiscard]] uint64_t trap_control_block() const { return origin_ + 44; }

private:
    uint64_t origin_;
    bool zarch_;
};

// A space that is being looked up. The first failure sticks, and makes the later steps do nothing:
// some instructions raise it and LASP reports it. Broken tables interrupt at once.
class AddressSpace {
public:
    // By ASN translation.
    AddressSpace(Cpu& cpu, uint16_t asn);

    // By the origin of its ASN-second-table entry.
    AddressSpace(Cpu& cpu, uint16_t asn, uint32_t origin);

    // Instance numbers otherwise count only while ASN-and-LX reuse is enabled.
    AddressSpace& use_instance();

    AddressSpace& check_instance(uint32_t instance, Authority role);
    AddressSpace& authorize(uint32_t index, Authority role);
    AddressSpace& enter_subspace();
    AddressSpace& raise_failure();

    [[nodiscard]] bool failed() const { return failure_ != Exception::none; }
    [[nodiscard]] const spaces::Aste& entry() const { return entry_; }
    [[nodiscard]] uint64_t designation() const { return designation_; }

    void make_primary(uint64_t (&cr)[16]) const;
    void make_secondary(uint64_t (&cr)[16]) const;

private:
    void load_entry();
    void fail_unless(bool condition, Exception failure);

    Cpu& cpu_;
    uint16_t asn_;
    bool has_instance_ = reuses_numbers(cpu_);
    uint32_t origin_ = 0;
    spaces::Aste entry_{};
    uint64_t designation_ = 0;
    Exception failure_ = Exception::none;
    uint8_t access_id_ = 0;
};

// The space whose ASN, and perhaps instance number, is in a register, if the program may use it.
AddressSpace space_named_in(Cpu& cpu, unsigned r, bool with_instance, Authority role);

spaces::Aste fetch_aste(Cpu& cpu, uint32_t origin);

// Whether the dispatchable unit's subspace, with this entry, is still the one that it entered.
Exception check_subspace(Cpu& cpu, const spaces::Aste& entry);

bool in_subspace_group(const Cpu& cpu, uint64_t designation);

// A subspace's designation with the event controls of its base space.
uint64_t subspace_designation(const Cpu& cpu, uint64_t base, uint64_t subspace);

// Before z/Architecture, only the low half of a control register changes.
void set_designation(const Cpu& cpu, uint64_t& control, uint64_t designation);

void make_primary_secondary(const Cpu& cpu, uint64_t (&cr)[16], bool with_instance = false);

inline void set_key_mask(uint64_t (&cr)[16], uint64_t mask) {
    cr[3] = with_bits(cr[3], 32, 47, mask);
}

} // namespace alcides::linkage
