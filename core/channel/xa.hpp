// The channel subsystem as ESA/390 and z/Architecture see it.
#pragma once

#include <alcides/fast/channel.h>
#include <alcides/fast/cpu.hpp>

namespace alcides::channel::xa {

// These two need the lock.
inline uint32_t address_limit = 0;
bool take_interruption(Cpu& cpu);

void add_functions(AlcChannelTable& table);

} // namespace alcides::channel::xa
