// Listings for programs to read.
#pragma once

#include "survey.hpp"

namespace alcides::tape {

void print_json(const Survey& survey);

// One line, showing the first `shown` bytes of the block.
void print_json(size_t file, uint64_t number, const Block& block, size_t shown);

} // namespace alcides::tape
