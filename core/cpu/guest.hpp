// The kernel's side of alcides/fast/guest.h.
#pragma once

#include "core/cpu/dispatch.hpp"
#include "core/cpu/processor.hpp"

#include <alcides/fast/guest.h>

namespace alcides::cpu {

extern const AlcGuestTable guest_table;

// These two need a Pause.
void withdraw_guest_filters(const AlcModule* owner);
void rebuild_guest_dispatch();

} // namespace alcides::cpu
