// A CKD volume with a table of contents, and the data sets on it.
#pragma once

#include "command_line.hpp"
#include "records.hpp"

namespace alcides::disk {

struct TrackRange {
    uint32_t first;
    uint32_t count;
};

struct DataSet {
    std::string name;
    Format1 dscb;
    std::vector<TrackRange> extents;

    [[nodiscard]] uint32_t tracks() const;
};

// Good until the visitor returns.
struct Record {
    uint32_t ttr;
    uint32_t track;  // of the volume
    uint32_t offset; // of the key, in the track's image
    uint8_t key_length;
    ConstBytes key_and_data;

    [[nodiscard]] ConstBytes data() const { return key_and_data.subspan(key_length); }
};

class OsVolume {
public:
    explicit OsVolume(const ImageName& name, bool writable = false);

    [[nodiscard]] Image& image() const { return *image_; }
    [[nodiscard]] const Shape& shape() const { return shape_; }
    [[nodiscard]] VolumeLabel label() const;
    [[nodiscard]] std::vector<DataSet> data_sets() const;
    [[nodiscard]] DataSet data_set(const std::string& name) const;
    [[nodiscard]] std::vector<Member> members(const DataSet& data_set) const;

    // Visits the records from `ttr` on, for as long as the visitor says true.
    void visit(std::span<const TrackRange> extents, uint32_t ttr,
               const std::function<bool(const Record&)>& visitor) const;

    // The blocks from `ttr` to the end of the file.
    void read_blocks(const DataSet& data_set, uint32_t ttr, const ByteSink& blocks) const;

private:
    [[nodiscard]] Buffer record_at(RecordAddress address, size_t size, std::string_view what) const;
    [[nodiscard]] TrackRange range_of(const ExtentField& field) const;
    [[nodiscard]] std::vector<TrackRange> extents_of(const Format1& dscb) const;

    std::unique_ptr<Image> image_;
    Shape shape_;
};

} // namespace alcides::disk
