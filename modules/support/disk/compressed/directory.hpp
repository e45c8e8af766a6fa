// All the tables of a compressed file, in memory: 4 KiB for each 256 units that have a table.
#pragma once

#include "disk/compressed/layout.hpp"

#include <memory>

namespace alcides::disk::compressed {

class Directory {
public:
    Directory() = default;

    // Follows a primary table. A secondary one that lies outside the file has no entries, and is
    // listed among the lost.
    Directory(const File& file, const Layout& layout, std::vector<uint64_t> primary);

    std::vector<uint64_t> primary;
    std::vector<uint32_t> lost_tables;

    [[nodiscard]] bool has_table(uint32_t index) const { return tables_[index] != nullptr; }
    [[nodiscard]] Entry entry(const Layout& layout, uint32_t unit) const;

    // Made from the implied entries if there is none yet.
    Table& table(const Layout& layout, uint32_t index);

private:
    std::vector<std::unique_ptr<Table>> tables_;
};

std::vector<uint64_t> read_primary_table(const File& file, const Layout& layout);

// Whether the image lies within the file's spaces, and has a possible length.
bool is_in_bounds(const Entry& entry, const Layout& layout, uint64_t file_size);

// A space that is in use.
struct Claim {
    Space space;
    uint32_t index; // of the unit or of the table
    bool is_table;
};

// In the order of their offsets.
std::vector<Claim> claims_of(const Directory& directory, const Layout& layout);

std::string name_of(const Claim& claim, const Layout& layout);

} // namespace alcides::disk::compressed
