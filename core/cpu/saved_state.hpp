// The CPUs' and storage's share of a suspended machine.
#pragma once

namespace alcides::cpu {

void add_saved_state();

} // namespace alcides::cpu
