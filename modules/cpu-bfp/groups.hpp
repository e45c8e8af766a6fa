// The groups of binary floating-point instructions.
#pragma once

namespace alcides::fp {

void add_arithmetic();
void add_conversions();
void add_inspections();

} // namespace alcides::fp
