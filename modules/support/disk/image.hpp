// Where a volume's tracks or groups of blocks are kept. Any thread may use an image.
#pragma once

#include "disk/shape.hpp"

#include <memory>

namespace alcides::disk {

class Image {
public:
    Image() = default;
    Image(const Image&) = delete;
    Image& operator=(const Image&) = delete;
    virtual ~Image() = default;

    [[nodiscard]] virtual Shape shape() const = 0;
    [[nodiscard]] virtual std::string name() const = 0;

    // False if it may not block and would have to. Bytes past the end of a track's records may
    // be left as they are.
    virtual bool read(uint32_t unit, uint32_t offset, Bytes bytes, bool may_block) = 0;

    // What has been written survives the end of the process, and after `sync` a power cut.
    virtual void write(uint32_t unit, uint32_t offset, ConstBytes bytes) = 0;
    virtual void sync() = 0;
    [[nodiscard]] virtual bool writes_block() const { return false; }

    // Does a little of the work that can wait, and returns whether there is more.
    virtual bool tidy() { return false; }

    // Syncs, and leaves the files as other programs like to find them.
    virtual void close() { sync(); }

    // An image that other systems share takes part in these; see volume_table.h.
    virtual AlcResult begin(bool /*may_block*/) { return ALC_OK; }
    virtual void end() {}
    virtual void reserve(bool /*reserved*/) {}
};

struct OpenOptions {
    bool read_only = false;
    bool look_only = false;  // for utilities: take no lock, and repair and create nothing
    std::string shadow_name; // the pattern of the shadow files' names

    // A plain FBA image has no header, so any file passes for one.
    bool fixed_block = false;
    uint32_t first_block = 0;
    uint32_t blocks = 0; // zero for all the rest
};

std::unique_ptr<Image> open_image(const std::string& path, OpenOptions options);

// Cuts a whole volume's shape down to the minidisk that the options ask for.
void select_minidisk(Shape& shape, const OpenOptions& options, const std::string& name);

} // namespace alcides::disk
