#include "backend/x86_64/lookup.hpp"

#include <alcides/fast/engine.h>

namespace alcides::translator::x86_64 {
namespace {

using namespace Xbyak::util;

constexpr unsigned entry_shift = 5;
static_assert(sizeof(AlcTlbEntry) == 1U << entry_shift);

// `padding` is bytes to waste, as segment prefixes that mean nothing. A NOP would cost time.
Lookup::Misses check_window(Assembler& x, const Xbyak::RegExp& entry, unsigned bytes,
                            unsigned padding = 0) {
    const auto pad = [&](unsigned places_left) {
        for (unsigned count = padding / places_left; count != 0; --count, --padding) {
            x.db(0x3E);
        }
    };
    const Memory span = qword[entry + offsetof(AlcTlbEntry, doubleword_span)];
    pad(3);
    x.sub(rax, qword[entry + offsetof(AlcTlbEntry, start)]);
    pad(2);
    x.cmp(rax, span);
    const Jump outside = x.jump(If::above_or_equal);
    Jump overran = outside;
    if (bytes > 8) {
        x.add(eax, bytes - 8);
        x.cmp(rax, span);
        x.lea(eax, ptr[rax - (bytes - 8)]);
        overran = x.jump(If::above_or_equal);
    }
    pad(1);
    x.add(rax, qword[entry + offsetof(AlcTlbEntry, bytes)]);
    return {outside, overran};
}

} // namespace

Lookup::Misses Lookup::through_copy(Assembler& x, uint32_t entry) const {
    // The other form computes an index, and has shorter displacements.
    return check_window(x, tlb_base + entry, bytes, 12 + (stores ? 6 : 0) - (bytes > 8 ? 9 : 7));
}

Lookup::Misses Lookup::by_address(Assembler& x) const {
    x.rorx(ecx, eax, static_cast<uint8_t>(page_shift - entry_shift));
    x.and_(ecx, (ALC_TLB_ENTRIES - 1) << entry_shift);
    if (stores) {
        x.add(ecx, offsetof(AlcTlb, store));
    }
    return check_window(x, tlb_base + scratch, bytes);
}

size_t Lookups::next_copy(MissedAccess access) {
    // Fetches get half of the copies, and the three units of stores a quarter and two eighths.
    const unsigned unit = span_unit(access);
    const unsigned group = access.kind == ALC_FETCH ? 0 : unit == 8 ? 1 : unit == 4 ? 2 : 3;
    const size_t first = ALC_TLB_COPIES - (ALC_TLB_COPIES >> group);
    const size_t count = ALC_TLB_COPIES >> std::min(group + 1, 3U);
    return first + given_[group]++ % count;
}

void Lookup::aim(Assembler& x, Misses misses, CodeAddress target) {
    x.aim(misses.outside, target);
    x.aim(misses.overran, target);
}

} // namespace alcides::translator::x86_64
