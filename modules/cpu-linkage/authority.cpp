// Branches that change the dispatchable unit's authority or its subspace.
#include "address_spaces.hpp"
#include "privileged/real_storage.hpp"
#include "tables.hpp"
#include "trace_table.hpp"

namespace alcides::linkage {
namespace {

using spaces::Aste;
using spaces::block_origin;

// What BSA keeps of the base authority.
struct SavedAuthority {
    static constexpr uint32_t reduced = 0x08;

    uint32_t raw;

    static SavedAuthority of(const Cpu& cpu) {
        return {uint32_t{psw_key_mask(cpu)} << 16 | uint32_t{cpu.psw.key} << 4 | reduced |
                (cpu.psw.problem_state ? 1 : 0)};
    }

    void restore(Cpu& cpu) const {
        set_key_mask(cpu.cr, bits(raw, 0, 15));
        cpu.psw.key = static_cast<uint8_t>(key_in(raw));
        cpu.psw.problem_state = bit(raw, 31);
    }
};

void reduce_authority(Cpu& cpu, RRE insn, const Duct& duct) {
    require_mode(cpu, insn.r2 != 0);
    const unsigned key = key_in(cpu.gr[insn.r1]);
    require_key_authority(cpu, key);
    const Destination target = Destination::from_register(cpu, cpu.gr[insn.r2]).wrapped();
    Trace trace{cpu};
    trace.branch(target);

    const uint64_t return_address = Destination::next_instruction(cpu).packed();
    if (cpu.is(Architecture::zarch)) {
        store_real(cpu, duct.return_address(), return_address);
    } else {
        store_real(cpu, duct.return_address(), static_cast<uint32_t>(return_address));
    }
    store_real(cpu, duct.authority(), SavedAuthority::of(cpu).raw);
    trace.commit();
    set_key_mask(cpu.cr, psw_key_mask(cpu) & bits(cpu.gr[insn.r1], 32, 47));
    cpu.psw.key = static_cast<uint8_t>(key);
    cpu.psw.problem_state = true;
    target.go(cpu);
}

void regain_authority(Cpu& cpu, RRE insn, const Duct& duct, SavedAuthority saved) {
    require_mode(cpu, insn.r2 == 0);
    const auto target = Destination::from_register(
        cpu, cpu.is(Architecture::zarch) ? fetch_real<uint64_t>(cpu, duct.return_address())
                                         : fetch_real<uint32_t>(cpu, duct.return_address()));
    Trace trace{cpu};
    trace.branch(target.wrapped());
    store_real(cpu, duct.authority(), saved.raw & ~SavedAuthority::reduced);
    trace.commit();
    if (insn.r1 != 0) {
        Destination::next_instruction(cpu).save(cpu, insn.r1);
    }
    saved.restore(cpu);
    target.go(cpu);
}

void branch_and_set_authority(Cpu& cpu, RRE insn) {
    require_mode(cpu, address_space_functions(cpu));
    const Duct duct{cpu};
    check_low_address_protection(cpu, duct.authority());
    const SavedAuthority saved{fetch_real<uint32_t>(cpu, duct.authority())};
    if ((saved.raw & SavedAuthority::reduced) == 0) {
        reduce_authority(cpu, insn, duct);
    } else {
        regain_authority(cpu, insn, duct, saved);
    }
    cpu.mode_changed();
}

// Access-register translation without the checks of the entry's sequence number and of authority.
uint32_t find_in_access_list(Cpu& cpu, spaces::Alet alet) {
    cpu.require(alet.well_formed(), Exception::alet_specification);
    const spaces::AccessListDesignation list{
        fetch_real<uint32_t>(cpu, alet.list_designation_address(cpu))};
    cpu.require(list.holds(alet), Exception::alen_translation);
    spaces::AccessListEntry entry{};
    fetch_real_bytes(cpu, list.entry_address(alet), &entry, sizeof entry);
    cpu.require(!entry.invalid(), Exception::alen_translation);
    const uint32_t origin = block_origin(entry.aste_pointer);
    const Aste aste = fetch_aste(cpu, origin);
    cpu.require(!aste.invalid(), Exception::aste_validity);
    cpu.require(aste.sequence() == entry.aste_sequence, Exception::aste_sequence);
    return origin;
}

void branch_in_subspace_group(Cpu& cpu, RRE insn) {
    enum : uint8_t { base_space, last_subspace };
    require_mode(cpu, cpu.dat() && address_space_functions(cpu));
    const uint32_t alet = insn.r2 != 0 ? cpu.ar[insn.r2] : 0;
    const Destination target = Destination::from_register(cpu, cpu.gr[insn.r2]).wrapped();
    Trace trace{cpu};
    trace.branch_in_subspace_group(alet, target);

    const Duct duct{cpu};
    check_low_address_protection(cpu, duct.subspace());
    const uint32_t base = block_origin(fetch_real<uint32_t>(cpu, duct.base_space()));
    const auto last = fetch_real<uint32_t>(cpu, duct.subspace());
    require_mode(cpu, base == block_origin(cpu.cr[5]));

    cpu.exception.access_id = static_cast<uint8_t>(alet == last_subspace ? 0 : insn.r2);
    const uint32_t origin = alet == base_space      ? base
                            : alet == last_subspace ? block_origin(last)
                                                    : find_in_access_list(cpu, {alet});
    require_mode(cpu, alet != last_subspace || origin != 0);
    const Aste entry = fetch_aste(cpu, origin);
    uint64_t designation = entry.designation(cpu);
    if (alet == last_subspace) {
        raise_any(cpu, check_subspace(cpu, entry));
        store_real(cpu, duct.subspace(), last | Duct::subspace_active);
    } else if (origin == base) {
        store_real(cpu, duct.subspace(), last & ~Duct::subspace_active);
    } else {
        require_mode(cpu, in_subspace_group(cpu, designation) && !entry.base_space());
        store_real(cpu, duct.subspace(), origin | Duct::subspace_active);
        store_real(cpu, duct.subspace_sequence(), entry.sequence());
    }
    if (origin != base) {
        designation = subspace_designation(cpu, cpu.cr[primary_designation], designation);
    }
    trace.commit();
    set_designation(cpu, cpu.cr[primary_designation], designation);
    make_primary_secondary(cpu, cpu.cr);
    if (insn.r1 != 0) {
        Destination::next_instruction(cpu).save(cpu, insn.r1);
    }
    target.go(cpu);
    cpu.mode_changed();
}

constexpr Instruction rows[] = {
    {0xB25A, "BSA", since_esa390, run<branch_and_set_authority>},
    {0xB258, "BSG", since_esa390, run<branch_in_subspace_group>},
};

} // namespace

constexpr Table authority{rows};

} // namespace alcides::linkage
