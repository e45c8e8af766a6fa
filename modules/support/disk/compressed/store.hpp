// One compressed file, open. recovery.hpp has the reasons for the order of its writes.
#pragma once

#include "disk/compressed/directory.hpp"
#include "disk/compressed/free_space.hpp"

namespace alcides::disk::compressed {

// For one thread at a time, except where it says otherwise.
class Store {
public:
    // Takes in what an interrupted writer left. To be written, the file's tables must be sound.
    explicit Store(File file);

    [[nodiscard]] const File& file() const { return file_; }
    [[nodiscard]] const Layout& layout() const { return layout_; }
    [[nodiscard]] const Directory& directory() const { return directory_; }
    [[nodiscard]] Usage usage() const;

    // Fails if the unit's table is lost.
    [[nodiscard]] Entry entry(uint32_t unit) const;

    // Nothing if it may not block and would have to.
    [[nodiscard]] std::optional<Buffer> image(uint32_t unit, bool may_block = true) const;

    // The first write must wait for the host's disk.
    [[nodiscard]] bool has_begun_writing() const { return writing_; }

    void put(uint32_t unit, Buffer image);
    void put_null(uint32_t unit, Entry null);

    // Whether the unit has changed since the last checkpoint.
    [[nodiscard]] bool is_fresh(uint32_t unit) const;

    // Moves a few of the last spaces into holes. False if there was nothing worth doing.
    bool shrink();

    // A checkpoint in three steps, of which the second takes time and can run beside other calls.
    // The first is false if there is no need.
    bool prepare_checkpoint();
    void write_checkpoint() const;
    void finish_checkpoint();
    void checkpoint();

    // Lists the free spaces, and marks the file as closed.
    void close();

private:
    void check_claims(const std::vector<Claim>& claims) const;
    void find_free_space(std::vector<Space> used);
    void take_over(const std::vector<uint32_t>& changed_tables);
    void begin_writing();
    Space write_new(ConstBytes bytes, bool exact, std::optional<Space> hole = std::nullopt);
    void put_at(uint32_t unit, Buffer image, std::optional<Space> hole);
    void set_entry(uint32_t unit, Entry entry);
    void rewrite_table(uint32_t index, std::optional<Space> hole = std::nullopt);
    void retire(Space space);
    bool move_down(const Claim& claim);
    [[nodiscard]] std::vector<Space> listed_holes() const;

    File file_;
    Layout layout_;
    Directory directory_;
    FreeSpace free_;
    bool writing_ = false;
    bool changed_ = false;
    uint32_t epoch_ = 0;

    std::set<uint64_t> fresh_;   // the offsets of the spaces taken since the checkpoint
    std::vector<Space> retired_; // unused, but part of a checkpoint
    size_t retired_before_ = 0;  // how many of those the checkpoint under way frees
    std::optional<Space> checkpoint_space_;
    Layout next_layout_; // with the checkpoint under way
    std::vector<Claim> to_move_;
    bool can_shrink_ = false;
};

} // namespace alcides::disk::compressed
