// The linkage stack, which lies in the home space and is not subject to key protection.
#pragma once

#include "destination.hpp"

namespace alcides::linkage {

// What a state entry holds, in either architecture.
struct State {
    bool from_program_call;
    uint64_t gr[16];
    uint32_t ar[16];
    uint16_t key_mask;
    uint16_t secondary_asn;
    uint16_t extended_authority;
    uint16_t primary_asn;
    StoredPsw psw;
    uint64_t target; // the branch address, or the called space and the PC number
    uint64_t modifiable;
    uint32_t secondary_instance;
    uint32_t primary_instance;
};

// The CPU's, with the PSW that a return is to load.
State current_state(Cpu& cpu, Destination return_to);

// The general and access registers from `first` round to `last`.
void restore_registers(Cpu& cpu, const State& state, unsigned first, unsigned last, bool wide);

// Changes nothing if it interrupts.
void push_state(Cpu& cpu, const State& state);

class CurrentEntry {
public:
    enum class Purpose : uint8_t { access, unstack };

    CurrentEntry(Cpu& cpu, Purpose purpose);

    [[nodiscard]] State read() const;
    void modify(uint64_t modifiable) const;

    // Changes nothing if it interrupts.
    void pop() const;

private:
    Cpu& cpu_;
    uint64_t descriptor_address_;
    bool from_program_call_ = false;
};

} // namespace alcides::linkage
