// How a file that was being written comes through the end of the process or a power cut.
//
// Nothing that the last checkpoint refers to is overwritten: neither images nor secondary tables.
// Each image written since then is followed by a seal, in the slack of its space. So the
// checkpoint is always whole, and every later change can be proven complete or be left out.
#pragma once

#include "disk/compressed/directory.hpp"

namespace alcides::disk::compressed {

inline constexpr size_t seal_size = 8;

void add_seal(Buffer& image, uint32_t epoch);

// An entry without an image has no use for its size, so that is where its seal goes.
Entry sealed_null(Entry null, uint32_t unit, uint32_t epoch);

struct Recovery {
    Directory directory;

    // The primary table is the checkpoint's, and these tables have entries that are newer.
    std::vector<uint32_t> changed_tables;

    // Every space that the checkpoint refers to, and its own.
    std::vector<Space> checkpoint_spaces;
};

// Nothing if the file has no checkpoint that can be used.
std::optional<Recovery> recover(const File& file, const Layout& layout);

} // namespace alcides::disk::compressed
