// What the formats of tape files share. A format only has to read forward: the way back is
// remembered, since the backward links in old images are often wrong.
#pragma once

#include "tape/file.hpp"
#include "tape/medium.hpp"

namespace alcides::tape {

// A gap between two blocks.
struct Cursor {
    uint64_t offset : 48 = 0;
    uint64_t detail : 16 = 0; // the format's own
};

class Image : public Medium {
public:
    using Medium::Medium;

    [[nodiscard]] uint64_t block_number() const override { return passed_.size(); }
    [[nodiscard]] size_t stored_size() const override { return stored_size_; }

    Found forward(Block* block) override;
    Found backward(Block* block) override;
    void rewind() override;

protected:
    struct Step {
        Found found;
        Cursor next{};
        size_t stored_size = 0;
    };

    virtual Step read_at(Cursor at, Block* block) = 0;

    [[nodiscard]] Cursor cursor() const { return cursor_; }
    void advance(Cursor next);

private:
    Cursor cursor_;
    std::vector<Cursor> passed_;
    size_t stored_size_ = 0;
};

// A whole tape in one file.
class SingleFileImage : public Image {
public:
    SingleFileImage(const std::string& path, Format format, const Options& options)
        : Image(path, format), options_(options), file_(path, !options.read_only) {}

    [[nodiscard]] bool is_protected() const override { return !file_.is_writable(); }
    [[nodiscard]] bool is_past_warning() const override;

    void write(std::span<const uint8_t> block) override;
    void write_tapemark() override { write({}); }
    void erase_rest() override { file_.replace_from(cursor().offset, {}); }
    void synchronize() override { file_.synchronize(); }

protected:
    // Appends the record for a block, or for a tapemark if that is empty. Returns the detail of
    // the cursor that follows it.
    virtual uint16_t encode(std::span<const uint8_t> block, Block& record) = 0;

    [[nodiscard]] const Options& options() const { return options_; }

    // False at the very end of the file; anything between that and all the bytes is damage.
    bool read_header(uint64_t offset, std::span<uint8_t> bytes) const;

    // Appends to the block, or without one just sees that the bytes exist.
    void read_data(uint64_t offset, size_t size, Block* block) const;

    [[noreturn]] void damaged(uint64_t offset, std::string_view cause) const;

private:
    Options options_;
    File file_;
    Block record_;
};

} // namespace alcides::tape
