// The lines of CCW tracing.
#pragma once

#include "core/channel/ccw.hpp"

namespace alcides::channel {

void trace_ccw(const AlcDevice& device, const uint8_t* bytes, const Ccw& ccw);

// `first` is the command's first CCW, whose data is shown if it was read.
void trace_status(const AlcDevice& device, const Ccw& first, uint8_t device_status,
                  uint8_t subchannel_status, uint16_t residual);

void trace_signal(const AlcDevice& device, uint8_t status);

} // namespace alcides::channel
