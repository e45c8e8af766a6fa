// Channel reports, which tell the guest that its configuration has changed.
#pragma once

#include "core/channel/subchannel.hpp"

namespace alcides::channel {

struct Reports {
    std::vector<uint32_t> words;
    bool guest_has_looked = false; // at any subchannel, since the last reset
};

// These three need the lock.
inline Reports reports;
void report_subchannel_change(const Subchannel& subchannel);
void report_path_reset(uint8_t path);

// The machine-check condition.
inline std::atomic<bool> report_condition = false;

uint32_t take_channel_report();

} // namespace alcides::channel
