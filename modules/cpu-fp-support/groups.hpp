// The groups of floating-point-support instructions.
#pragma once

namespace alcides::fp {

void add_loads_and_stores();
void add_control_instructions();

} // namespace alcides::fp
