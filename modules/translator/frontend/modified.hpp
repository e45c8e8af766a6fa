// Instructions whose second byte is only known when they run: the targets of EXECUTE, and those
// that a program patches. Both are how S/370 programs get a variable length, mask or immediate.
#pragma once

#include "frontend/regions.hpp"

namespace alcides::translator {

// For EXECUTE of a target in the same page. Returns the target's offset, or nothing if it has
// declined.
std::optional<unsigned> lift_execute(const Surroundings& machine, const PageView& page,
                                     uint64_t text, unsigned offset, std::vector<Op>& ops);

// For an instruction of which only the first halfword is patched. False if it has declined.
bool lift_patched(const Surroundings& machine, const PageView& page, uint64_t text, unsigned offset,
                  std::vector<Op>& ops);

} // namespace alcides::translator
