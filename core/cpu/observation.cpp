#include "core/cpu/observation.hpp"

#include "core/cpu/debugger.hpp"
#include "core/cpu/dispatch.hpp"
#include "core/cpu/interpreter.hpp"
#include "core/cpu/operand_syntax.hpp"

#include <algorithm>
#include <vector>

namespace alcides::cpu {
namespace {

struct Tracer {
    const AlcModule* owner;
    AlcHandler trace;
};

std::vector<Tracer> tracers;

// The branch-trace and mode-trace controls.
bool traces_branches(const Cpu& cpu) {
    return cpu.is(Architecture::zarch) ? bits(cpu.cr[12], 0, 1) != 0
                                       : cpu.is(Architecture::esa390) && bit(cpu.cr[12], 32);
}

bool is_debugged(const Processor& cpu) { return debugger::is_on() && cpu.host == nullptr; }

// The base registers through which an access would be a zero-address event, a bit for each.
uint16_t zero_bases(const Processor& cpu, uint64_t text) {
    const auto contents = [&](unsigned r) { return r != 0 ? cpu.gr[r] : 0; };
    unsigned bases = 0;
    bool has_displacements = false;
    for (OperandSyntax operands{cpu.dispatch->instruction(text).format, text};
         const auto operand = operands.next();) {
        has_displacements |= operand->kind == Operand::Kind::storage;
        if ((operand->base != 0 || operand->index != 0) &&
            cpu.wrap(contents(operand->base) + contents(operand->index)) == 0) {
            bases |= 1U << operand->base;
        }
    }
    // Otherwise any register may hold an address.
    for (unsigned r = 0; r < 16 && !has_displacements; ++r) {
        bases |= cpu.wrap(cpu.gr[r]) == 0 ? 1U << r : 0;
    }
    return static_cast<uint16_t>(bases);
}

// Taking away those registers' TLBs brings their accesses to the kernel.
void watch_zero_addresses(Processor& cpu, uint64_t text) {
    const uint16_t bases = zero_bases(cpu, text);
    cpu.per.set_zero_bases(bases);
    for (unsigned r = 0; r < 16; ++r) {
        if ((bases >> r & 1) != 0) {
            cpu.tlb[r] = cpu.empty_tlb;
        }
    }
}

} // namespace

bool is_observed(const Processor& cpu) {
    return cpu.per.active() || traces_branches(cpu) || is_debugged(cpu);
}

void observe(Processor& cpu, uint64_t text) {
    if (cpu.per.watches_zero_addresses()) {
        watch_zero_addresses(cpu, text);
    }
    if (traces_branches(cpu) && !tracers.empty()) {
        tracers.back().trace(&cpu, text);
    }
}

void step_observed(Processor& cpu) {
    if (is_debugged(cpu) && debugger::stops_before_instruction(cpu)) {
        return;
    }
    cpu.per.begin_instruction(cpu);
    if (cpu.per.nullifies()) {
        cpu.instruction_length = 0;
        cpu.raise(Exception::per_event);
    }
    cpu.branched = false;
    const uint64_t text = fetch_instruction(cpu);
    observe(cpu, text);
    cpu.dispatch->handler(text)(&cpu, text);
    cpu.per.end_instruction(cpu);
    if (cpu.per.has_events() && (cpu.host == nullptr || !cpu.rules->intercepted)) {
        cpu.raise(Exception::per_event);
    }
}

void add_tracer(const AlcModule* owner, AlcHandler tracer) { tracers.push_back({owner, tracer}); }

void withdraw_observers(const AlcModule* owner) {
    std::erase_if(watchers, [&](const Watcher& each) { return each.owner == owner; });
    std::erase_if(tracers, [&](const Tracer& each) { return each.owner == owner; });
}

} // namespace alcides::cpu
