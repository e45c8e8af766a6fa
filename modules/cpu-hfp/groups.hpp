// The groups of hexadecimal floating-point instructions.
#pragma once

namespace alcides::fp {

void add_additions();
void add_conversions();
void add_loads();
void add_multiplications();
void add_unnormalized_extension();

} // namespace alcides::fp
