// Copies a volume into another format or size.
#include "terminal.hpp"
#include "utilities.hpp"
#include "volume_writer.hpp"

#include "disk/models.hpp"
#include "disk/track.hpp"

#include <atomic>

namespace alcides::disk {
namespace {

// The type that -o names, or that the utility's name implies, as in ckd2cckd. Else none.
std::string requested_type(const CommandLine& line) {
    const std::string_view name = line.utility();
    if (line.has("-o")) {
        constexpr std::array<std::string_view, 8> types{"ckd",   "cckd",   "fba",   "cfba",
                                                        "ckd64", "cckd64", "fba64", "cfba64"};
        return std::string{types.at(choose("output type", line.value("-o"), types))};
    }
    const size_t to = name.find('2');
    return to != std::string::npos ? std::string{name.substr(to + 1)} : "";
}

// Unless told otherwise, a plain image becomes a compressed one and the other way round.
void choose_format(Output& output, const CommandLine& line, const ImageName& input,
                   const Shape& shape) {
    const File file{input.path, File::Mode::read};
    const auto header = DeviceHeader::read(file);
    const bool was_compressed = header && header->format != Format::plain;
    if (!header && file.size() % block_size != 0) {
        fail("{} is no disk image: it has no header, and is not made of whole blocks", input.path);
    }
    Method usual{Algorithm::zlib};
    bool compresses = output.compression || (!was_compressed && !output.one_file);
    if (was_compressed) {
        const auto layout = compressed::Layout::read(file);
        output.null_format = layout.null_format;
        if (line.utility() == "convto64") {
            compresses = true;
            usual = layout.method;
        }
    }
    if (const std::string type = requested_type(line); !type.empty()) {
        if ((type.find("fba") != std::string::npos) != shape.fixed_block) {
            fail("{} is {} image, and cannot become the other kind", input.path,
                 shape.fixed_block ? "an FBA" : "a CKD");
        }
        compresses = type.starts_with("cc") || type.starts_with("cf");
        output.wide = type.ends_with("64");
    }
    if (!compresses && output.compression) {
        fail("-z, -bz2 and -0 are for a compressed output type");
    }
    if (compresses && !output.compression) {
        output.compression = usual;
    }
}

Shape resized(Shape shape, const CommandLine& line) {
    if (line.has(shape.fixed_block ? "-cyls" : "-blks") || (shape.fixed_block && line.has("-a"))) {
        fail("-cyls and -a are for CKD images, and -blks is for FBA images");
    }
    if (line.has("-blks")) {
        shape.blocks = static_cast<uint32_t>(decimal("-blks", line.value("-blks"), 1, INT32_MAX));
    } else if (line.has("-cyls")) {
        shape.cylinders =
            static_cast<uint32_t>(decimal("-cyls", line.value("-cyls"), 1, most_cylinders));
    } else if (line.has("-a")) {
        const CkdModel& model = ckd_model_of(shape);
        shape.cylinders =
            std::max<uint32_t>(shape.cylinders, model.cylinders + model.alternate_cylinders);
    }
    return shape;
}

} // namespace

Buffer read_unit(Image& image, const Shape& shape, uint32_t unit) {
    Buffer contents(unit_size(shape));
    image.read(unit, 0, Bytes{contents}.first(size_of_unit(shape, unit)), true);
    if (!shape.fixed_block) {
        const auto length = track_length(contents);
        if (!length || TrackAddress::at(&contents[1]) != TrackAddress::of(shape, unit)) {
            fail("{} is damaged in {}", unit_name(shape, unit), image.name());
        }
        contents.resize(*length);
    }
    return contents;
}

void dasdcopy(const Arguments& arguments) {
    CommandLine line{
        arguments,
        {"-q", "-r", "-z", "-bz2", "-0", "-blks=", "-cyls=", "-a", "-lfs", "-o=", "--force"}};
    const ImageName input = line.take_image();
    Output output{line};
    output.path = line.take("the name of the copy");
    output.replace = output.replace || line.has("-r");
    line.finish();

    const auto image = input.open();
    const Shape before = image->shape();
    const Shape after = resized(before, line);
    choose_format(output, line, input, before);
    if (File{input.path, File::Mode::read}.same_as(output.path)) {
        fail("{} cannot be copied onto itself", input.path);
    }
    if (after.cylinders < before.cylinders || after.blocks < before.blocks) {
        remark("{}: only the first {} are copied", input.path, capacity_of(after));
    }

    std::atomic<uint32_t> damaged = 0;
    write_volume(output, after, [&](uint32_t unit) {
        try {
            return unit < unit_count(before) ? read_unit(*image, before, unit)
                                             : empty_unit(after, unit);
        } catch (const Error& error) {
            remark("{}; it is empty in the copy", error.what());
            ++damaged;
            return empty_unit(after, unit);
        }
    });
    if (damaged != 0) {
        fail("{} is written, but {} of its {} could not be read", output.path, damaged.load(),
             before.fixed_block ? "block groups" : "tracks");
    }
    if (!output.quiet) {
        remark("{}: {} copied", output.path, capacity_of(after));
    }
}

} // namespace alcides::disk
