// Blocks, the logical records in them, and the directories of partitioned data sets.
#pragma once

#include "labels.hpp"

#include "disk/new_file.hpp"

#include <functional>

namespace alcides::disk {

using ByteSink = std::function<void(ConstBytes)>;

// Takes blocks, and gives records without their descriptors.
class Deblocker {
public:
    Deblocker(const Attributes& attributes, ByteSink records)
        : attributes_(attributes), records_(std::move(records)) {}

    void add(ConstBytes block);

private:
    void add_variable(ConstBytes block);

    Attributes attributes_;
    ByteSink records_;
    Buffer spanned_;
};

// Takes records without descriptors, and gives blocks.
class Blocker {
public:
    // Fails unless the attributes are enough to go by.
    Blocker(const Attributes& attributes, ByteSink blocks);

    // A fixed-length record that is too short is padded with `filler`.
    void add(ConstBytes record, uint8_t filler = 0);
    void finish();

private:
    Attributes attributes_;
    ByteSink blocks_;
    Buffer block_;
};

// A record as a line of the host's text, with its newline and no trailing blanks. Of a card, the
// sequence number can be left out.
std::string line_of(ConstBytes record, bool without_sequence_number);

// As it is, or as such a line.
void append_record(NewFile& file, ConstBytes record, bool as_text, bool without_sequence_number);

struct Member {
    std::string name;
    uint32_t ttr;
    uint8_t indicator;
    Buffer user_data;
    size_t offset; // of the entry in its directory block

    [[nodiscard]] bool is_alias() const { return bit(indicator, 0); }
    [[nodiscard]] unsigned user_ttrs() const { return bits(indicator, 1, 2); }
};

inline constexpr size_t member_entry_size = 12;

// Adds the members of a directory block. False if it is the last.
bool read_directory_block(ConstBytes block, std::vector<Member>& members);

// A member's or a data set's name as that of a file, in small letters. It can name no other
// folder, whatever the name holds.
std::string file_name_for(std::string_view name);

} // namespace alcides::disk
