// Writes a new compressed file, with no free space, from its units in their order.
#pragma once

#include "disk/compressed/layout.hpp"
#include "disk/new_file.hpp"

namespace alcides::disk::compressed {

// A unit as it goes into a file: an image, or else an entry that stands for it.
struct Packed {
    Buffer image;
    Entry entry;
};

Packed pack_or_null(const Layout& layout, uint32_t unit, ConstBytes contents);

class Builder {
public:
    Builder(const std::string& path, bool replace, const Layout& layout);

    // Units that are left out are null in a base file, and absent in a shadow file.
    void add(uint32_t unit, const Packed& packed);
    void commit(bool durable);

private:
    void finish_table();

    NewFile file_;
    Layout layout_;
    Entry usual_;
    std::vector<uint64_t> primary_;
    std::optional<uint32_t> table_index_;
    Table table_;
};

} // namespace alcides::disk::compressed
