#include "disk/plain_image.hpp"

#include <alcides/messages.hpp>

#include <atomic>

namespace alcides::disk {
namespace {

struct Part {
    File file;
    uint32_t first_unit;
};

class PlainImage final : public Image {
public:
    PlainImage(const Shape& shape, std::vector<Part> parts)
        : shape_(shape), parts_(std::move(parts)) {}

    [[nodiscard]] Shape shape() const override { return shape_; }
    [[nodiscard]] std::string name() const override { return parts_.front().file.path(); }

    bool read(uint32_t unit, uint32_t offset, Bytes bytes, bool may_block) override {
        const Part& part = part_with(unit);
        return part.file.read(place_of(unit, part) + offset, bytes, may_block);
    }

    void write(uint32_t unit, uint32_t offset, ConstBytes bytes) override {
        const Part& part = part_with(unit);
        part.file.write(place_of(unit, part) + offset, bytes);
        ++writes_;
    }

    void sync() override {
        const uint64_t writes = writes_;
        if (writes != synced_writes_) {
            for (const Part& part : parts_) {
                part.file.sync();
            }
            synced_writes_ = writes;
        }
    }

    void close() override {
        sync();
        for (const Part& part : parts_) {
            part.file.unlock();
        }
    }

private:
    [[nodiscard]] const Part& part_with(uint32_t unit) const {
        return *std::find_if(parts_.rbegin(), parts_.rend(),
                             [&](const Part& part) { return part.first_unit <= unit; });
    }

    [[nodiscard]] uint64_t place_of(uint32_t unit, const Part& part) const {
        return (shape_.fixed_block ? 0 : device_header_size) +
               uint64_t{unit - part.first_unit} * unit_size(shape_);
    }

    Shape shape_;
    std::vector<Part> parts_;
    std::atomic<uint64_t> writes_ = 0;
    std::atomic<uint64_t> synced_writes_ = 0;
};

File open_file(const std::string& path, const OpenOptions& options) {
    return {path, options.read_only ? File::Mode::read : File::Mode::update};
}

DeviceHeader plain_header(const File& file) {
    const auto header = DeviceHeader::read(file);
    if (!header || header->format != Format::plain) {
        fail("{} is not part of a plain CKD image", file.path());
    }
    return *header;
}

uint32_t cylinders_in(const File& file, const Shape& shape) {
    const uint64_t cylinder_size = uint64_t{shape.heads} * shape.track_size;
    const uint64_t size = file.size() - device_header_size;
    if (size == 0 || size % cylinder_size != 0) {
        fail("{} is cut short or overlong: it ends within cylinder {} of the file", file.path(),
             size / cylinder_size);
    }
    if (shape.cylinders + size / cylinder_size > most_cylinders) {
        fail("{} has more than {} cylinders", file.path(), most_cylinders);
    }
    return static_cast<uint32_t>(size / cylinder_size);
}

void check_belongs(const File& file, const DeviceHeader& header, const Shape& shape,
                   size_t sequence) {
    if (header.sequence != sequence && (header.sequence != 0 || sequence != 1)) {
        fail("{} is file {} of its volume, where file {} is needed", file.path(), header.sequence,
             sequence);
    }
    if (header.shape.heads != shape.heads || header.shape.track_size != shape.track_size) {
        fail("{} is for another type of disk than the volume's first file", file.path());
    }
}

} // namespace

std::string name_of_part(const std::string& first, uint32_t sequence) {
    constexpr std::string_view numbers = "123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    static_assert(numbers.size() == most_files_of_volume);
    if (sequence > most_files_of_volume) {
        fail("the volume of {} has more than {} files", first, most_files_of_volume);
    }
    return numbered_name(first, numbers[sequence - 1]);
}

std::unique_ptr<Image> open_plain_ckd(const std::string& path, const OpenOptions& options) {
    std::vector<Part> parts;
    Shape shape{};
    for (uint32_t sequence = 1;; ++sequence) {
        File file = open_file(sequence == 1 ? path : name_of_part(path, sequence), options);
        if (file.writable()) {
            file.lock();
        }
        const DeviceHeader header = plain_header(file);
        if (sequence == 1) {
            shape = header.shape;
        }
        check_belongs(file, header, shape, sequence);

        const uint32_t first_unit = unit_count(shape);
        shape.cylinders += cylinders_in(file, shape);
        const bool last = header.sequence == 0 || header.high_cylinder == 0;
        if (!last && header.high_cylinder != shape.cylinders - 1) {
            fail("{} should end with cylinder {}, but ends with {}", file.path(),
                 header.high_cylinder, shape.cylinders - 1);
        }
        parts.push_back({std::move(file), first_unit});
        if (last) {
            shape.read_only = options.read_only;
            return std::make_unique<PlainImage>(shape, std::move(parts));
        }
    }
}

std::unique_ptr<Image> open_plain_fba(const std::string& path, const OpenOptions& options) {
    File file = open_file(path, options);
    Shape shape{};
    shape.fixed_block = true;
    shape.read_only = options.read_only;
    shape.blocks = static_cast<uint32_t>(std::min<uint64_t>(file.size() / block_size, UINT32_MAX));
    select_minidisk(shape, options, path);
    if (file.writable()) {
        file.lock(uint64_t{shape.first_block} * block_size, uint64_t{shape.blocks} * block_size);
    }
    std::vector<Part> parts;
    parts.push_back({std::move(file), 0});
    return std::make_unique<PlainImage>(shape, std::move(parts));
}

} // namespace alcides::disk
