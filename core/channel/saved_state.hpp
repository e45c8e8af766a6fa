// Saving and restoring the channel subsystem and its devices.
#pragma once

namespace alcides::channel {

void add_saved_state();

} // namespace alcides::channel
