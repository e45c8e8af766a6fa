// Dumps of a tape's blocks.
#pragma once

#include "tape/medium.hpp"

namespace alcides::tape {

// Files and blocks are numbered from 1. Labels count toward no limit of bytes.
struct Selection {
    size_t file = 0; // all
    uint64_t first_block = 1;
    uint64_t blocks = UINT64_MAX;
    uint64_t bytes_of_block = UINT64_MAX;
    uint64_t bytes_of_file = UINT64_MAX;
    bool json = false;
};

void browse(Medium& medium, const Selection& selection);

} // namespace alcides::tape
