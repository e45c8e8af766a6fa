// Explicit tracing, and the tracing of general instructions.
#include "tables.hpp"
#include "trace_table.hpp"

namespace alcides::linkage {
namespace {

template <class Format, bool Wide> void trace_explicitly(Cpu& cpu, Format insn) {
    constexpr ControlBit explicit_trace_control{12, 63};
    const Address address = privileged_operand(cpu, insn, 4);
    if (!cpu.control(explicit_trace_control)) {
        return;
    }
    const auto operand = fetch<uint32_t>(cpu, address);
    if (!bit(operand, 0)) {
        Trace trace{cpu};
        trace.explicit_entry(insn.r1, insn.r3, operand, Wide);
        trace.commit();
    }
}

void trace_branch(const Cpu& cpu, Trace& trace, unsigned opcode, uint64_t target) {
    enum : uint8_t { balr = 0x05, bsm = 0x0B, bassm = 0x0C, basr = 0x0D };
    switch (opcode) {
    case balr:
    case basr: trace.branch({cpu.wrap(target), cpu.psw.address_mask}); break;
    case bassm: trace.branch_that_sets_mode(Destination::from_flagged(cpu, target)); break;
    case bsm: trace.mode_switch(Destination::from_flagged(cpu, target).mode); break;
    default: break;
    }
}

constexpr Instruction rows[] = {
    {0x99, "TRACE", since_esa390, run<trace_explicitly<RS, false>>},
    {0xEB0F, "TRACG", since_zarch, run<trace_explicitly<RSY, true>>},
};

} // namespace

constexpr Table tracing{rows};

void trace_general_instruction(AlcCpu* handle, uint64_t text) {
    constexpr unsigned sam24 = 0x010C;
    constexpr uint64_t modes_from_sam24[] = {addressing_24, addressing_31, addressing_64};
    Cpu& cpu = *static_cast<Cpu*>(handle);
    Trace trace{cpu};
    if (const unsigned index = field<0, 16>(text) - sam24; index < std::size(modes_from_sam24)) {
        if (cpu.instruction_address() <= modes_from_sam24[index]) {
            trace.mode_switch(modes_from_sam24[index]);
        }
    } else if (const RR insn{text}; insn.r2 != 0) {
        trace_branch(cpu, trace, field<0, 8>(text), cpu.gr[insn.r2]);
    }
    trace.commit();
}

} // namespace alcides::linkage
