// The inline TLB check, in two forms of which the second can be written over the first.
#pragma once

#include "backend/x86_64/assembler.hpp"

#include <vector>

namespace alcides::translator::x86_64 {

// Turns the logical address in RAX into a host address. On a miss it jumps, with the address's
// offset from the entry's start in RAX.
struct Lookup {
    uint16_t bytes;
    bool stores;
    uint8_t page_shift;
    CodeAddress start = 0;
    CodeAddress missed = 0; // where the entry's offset from `tlb_base` is in RCX
    CodeAddress site = 0;   // as Refill knows it

    struct Misses {
        Jump outside;
        Jump overran;
    };

    Misses through_copy(Assembler& x, uint32_t entry) const;
    Misses by_address(Assembler& x) const;
    static void aim(Assembler& x, Misses misses, CodeAddress target);
};

class Lookups {
public:
    std::vector<Lookup> by_site;

    // Accesses may share a copy if they are of one kind and have one span_unit.
    size_t next_copy(MissedAccess access);

private:
    size_t given_[4]{};
};

} // namespace alcides::translator::x86_64
