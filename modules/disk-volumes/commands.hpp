#pragma once

namespace alcides::disk {

// sf+, sf-, sfc, sfd and sfk.
void add_shadow_commands();

// CCKD.
void add_tuning_command();

} // namespace alcides::disk
