// The groups of decimal floating-point instructions.
#pragma once

namespace alcides::fp {

void add_arithmetic();
void add_conversions();
void add_digit_conversions();
void add_field_instructions();
void add_pfpo();

} // namespace alcides::fp
