// Creates an empty volume.
#include "labels.hpp"
#include "terminal.hpp"
#include "utilities.hpp"
#include "volume_writer.hpp"

namespace alcides::disk {
namespace {

constexpr uint32_t linux_records = 12;
constexpr uint16_t linux_block_size = 4096;
constexpr TrackAddress vtoc_track{0, 1};

Shape take_shape(CommandLine& line, const std::string& type) {
    if (const CkdModel* const model = find_ckd_model(type)) {
        const uint32_t usual =
            model->cylinders + (line.has("-a") ? model->alternate_cylinders : 0U);
        return shape_of(*model, line.at_end() ? usual
                                              : static_cast<uint32_t>(
                                                    decimal("the number of cylinders",
                                                            line.take(""), 1, most_cylinders)));
    }
    if (const FbaModel* const model = find_fba_model(type)) {
        return shape_of(*model, line.at_end()
                                    ? model->blocks
                                    : static_cast<uint32_t>(decimal("the number of blocks",
                                                                    line.take(""), 1, INT32_MAX)));
    }
    fail("there is no disk of type '{}'; docs/disks.md lists the models", type);
}

void add_dscb(TrackWriter& track, ConstBytes dscb) {
    track.add(dscb.first(dscb_key_size), dscb.subspan(dscb_key_size));
}

// As dasdfmt leaves it.
void write_linux_vtoc(TrackWriter& track, const Shape& shape) {
    constexpr uint32_t label_tracks = 2;

    Format4 format4 = format4_for(shape, ExtentField::of(vtoc_track, vtoc_track, false));
    format4.free_records = linux_records - 2;
    format4.dscbs_per_track = linux_records;
    format4.directory_blocks_per_track = 0;
    add_dscb(track, bytes_of(format4));

    Format5 format5 = empty_format5();
    if (unit_count(shape) <= UINT16_MAX) {
        format5.first_free_track = label_tracks;
        format5.free_cylinders = static_cast<uint16_t>(shape.cylinders - 1);
        format5.free_tracks = static_cast<uint8_t>(shape.heads - label_tracks);
    }
    add_dscb(track, bytes_of(format5));
    while (track.last_record() < linux_records) {
        track.add(dscb_key_size, dscb_data_size);
    }
}

Buffer initial_track(const CommandLine& line, const Shape& shape, const std::string& serial,
                     uint32_t number) {
    const bool for_linux = line.has("-linux");
    const bool labelled = !serial.empty();
    if (!for_linux && (number != 0 || !labelled)) {
        return empty_unit(shape, number);
    }
    Buffer bytes(shape.track_size);
    TrackWriter track{bytes, TrackAddress::of(shape, number)};
    if (number == 0 && labelled) {
        IplRecords{line.has("-b"), line.has("-m")}.write(track, serial,
                                                         RecordAddress::of(vtoc_track, 1));
    } else if (number == 1 && labelled) {
        write_linux_vtoc(track, shape);
    }
    while (for_linux && track.last_record() < linux_records) {
        track.add(0, linux_block_size);
    }
    bytes.resize(track.image().size());
    return bytes;
}

Buffer initial_group(const std::string& serial, uint32_t number) {
    Buffer bytes(group_size);
    if (number == 0 && !serial.empty()) {
        store_text(Bytes{bytes}.subspan(block_size, offsetof(VolumeLabel, security)),
                   "VOL1" + serial);
    }
    return bytes;
}

} // namespace

void dasdinit(const Arguments& arguments) {
    CommandLine line{
        arguments, {"-z", "-bz2", "-0", "-lfs", "-a", "-r", "-linux", "-b", "-m", "-q", "--force"}};
    Output output{line};
    output.path = line.take("the name of the new image");
    const std::string type = line.take("the device type");
    const std::string serial = line.has("-r") ? "" : volume_serial(line.take("the volume serial"));
    const Shape shape = take_shape(line, type);
    line.finish();
    if (line.has("-linux")) {
        if (shape.device_type != 0x3390) {
            fail("-linux is for the 3390 only");
        }
        output.null_format = compressed::NullFormat::linux_blocks;
    }

    write_volume(output, shape, [&](uint32_t unit) {
        return shape.fixed_block ? initial_group(serial, unit)
                                 : initial_track(line, shape, serial, unit);
    });
    remark("{}: {:04X} volume {}created with {}", output.path, shape.device_type,
           serial.empty() ? "" : serial + ' ', capacity_of(shape));
}

} // namespace alcides::disk
