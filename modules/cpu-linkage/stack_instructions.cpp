// The instructions that make, read and change an entry of the linkage stack.
#include "linkage_stack.hpp"
#include "tables.hpp"
#include "trace_table.hpp"

namespace alcides::linkage {
namespace {

void branch_and_stack(Cpu& cpu, RRE insn) {
    require_mode(cpu, in_primary_or_access_register_mode(cpu) && address_space_functions(cpu));
    const auto next = Destination::next_instruction(cpu);
    const Destination target{insn.r2 != 0 ? cpu.wrap(cpu.gr[insn.r2]) : next.address, next.mode};
    Trace trace{cpu};
    if (insn.r2 != 0) {
        trace.branch(target);
    }
    State state =
        current_state(cpu, insn.r1 != 0 ? Destination::from_flagged(cpu, cpu.gr[insn.r1]) : next);
    state.target = target.packed() | (target.wide() ? 1 : 0);
    push_state(cpu, state);
    trace.commit();
    if (insn.r2 != 0) {
        cpu.branch(target.address);
    }
}

void require_stack_access(Cpu& cpu) {
    require_mode(cpu, cpu.dat() && cpu.space_mode() != SpaceMode::secondary &&
                          address_space_functions(cpu));
}

CurrentEntry current_entry(Cpu& cpu) { return {cpu, CurrentEntry::Purpose::access}; }

template <bool Wide> void extract_stacked_registers(Cpu& cpu, RRE insn) {
    require_stack_access(cpu);
    restore_registers(cpu, current_entry(cpu).read(), insn.r1, insn.r2, Wide);
}

enum class Item : uint8_t { authorities, short_psw, target, modifiable, whole_psw, instances };

// For the items that fill the low halves of a pair.
uint64_t doubleword_of(const Cpu& cpu, const State& state, Item item) {
    switch (item) {
    case Item::authorities:
        return uint64_t{state.key_mask} << 48 | uint64_t{state.secondary_asn} << 32 |
               uint64_t{state.extended_authority} << 16 | state.primary_asn;
    case Item::short_psw:
        // An odd address tells that the real one does not fit.
        return cpu.is(Architecture::zarch)
                   ? state.psw.shortened() | (state.psw.address > addressing_31 ? 1 : 0)
                   : state.psw.mask;
    case Item::target: return state.target;
    default: return state.modifiable;
    }
}

void extract_stacked_state(Cpu& cpu, RRE insn) {
    require_stack_access(cpu);
    const Item item{cpu.gpr<uint8_t>(insn.r2)};
    const Item last = !cpu.is(Architecture::zarch)          ? Item::modifiable
                      : cpu.has(Facility::asn_and_lx_reuse) ? Item::instances
                                                            : Item::whole_psw;
    cpu.require(insn.r1 % 2 == 0 && item <= last);
    const State state = current_entry(cpu).read();
    uint64_t& even = cpu.gr[insn.r1];
    uint64_t& odd = cpu.gr[insn.r1 + 1];
    if (item == Item::whole_psw) {
        even = state.psw.mask;
        odd = state.psw.address;
    } else if (item == Item::instances) {
        even = with_bits(even, 0, 31, state.secondary_instance);
        odd = with_bits(odd, 0, 31, state.primary_instance);
    } else {
        const uint64_t doubleword = doubleword_of(cpu, state, item);
        even = with_bits(even, 32, 63, doubleword >> 32);
        odd = with_bits(odd, 32, 63, doubleword);
    }
    cpu.set_cc(state.from_program_call ? 1 : 0);
}

void modify_stacked_state(Cpu& cpu, FirstRegister insn) {
    require_stack_access(cpu);
    cpu.require_even(insn.r1);
    current_entry(cpu).modify(cpu.gr[insn.r1] << 32 | cpu.gpr<uint32_t>(insn.r1 + 1));
}

constexpr Instruction rows[] = {
    {0xB240, "BAKR", since_esa390, run<branch_and_stack>},
    {0xB249, "EREG", since_esa390, run<extract_stacked_registers<false>>},
    {0xB90E, "EREGG", since_zarch, run<extract_stacked_registers<true>>},
    {0xB24A, "ESTA", since_esa390, run<extract_stacked_state>},
    {0xB247, "MSTA", since_esa390, run<modify_stacked_state>},
};

} // namespace

constexpr Table stack_instructions{rows};

} // namespace alcides::linkage
