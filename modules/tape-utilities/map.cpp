// hetmap and tapemap, in the layouts of Hercules 3.13, which scripts parse.
#include "browse.hpp"
#include "json.hpp"
#include "utilities.hpp"

namespace alcides::tape {
namespace {

void print_rule() { fmt::print("{:-<21}\n", ""); }

template <class Value> void print_row(const char* name, const Value& value) {
    fmt::print("{:20}: {}\n", name, value);
}

void print_file(const FileSummary& file, size_t number) {
    print_rule();
    print_row("File #", number);
    print_row("Blocks", file.blocks);
    print_row("Min Blocksize", file.sizes.least);
    print_row("Max Blocksize", file.sizes.most);
    print_row("Uncompressed bytes", file.sizes.total);
    print_row("Min Blocksize-Comp", file.stored.least);
    print_row("Max Blocksize-Comp", file.stored.most);
    print_row("Compressed bytes", file.stored.total);
}

void print_summary(const Survey& survey) {
    uint64_t blocks = 0;
    uint64_t bytes = 0;
    uint64_t stored = 0;
    for (const FileSummary& file : survey.files) {
        blocks += file.blocks;
        bytes += file.sizes.total;
        stored += file.stored.total;
    }
    print_rule();
    fmt::print("{:20}:\n", "Summary");
    print_row("Files", survey.files.size());
    print_row("Blocks", blocks);
    print_row("Uncompressed bytes", bytes);
    print_row("Compressed bytes", stored);
    print_row("Reduction", static_cast<int64_t>(bytes - stored));
}

void print_map(const Survey& survey, bool labels, bool files) {
    print_rule();
    print_row("Filename", survey.path);
    for (size_t index = 0; index < survey.files.size(); ++index) {
        for (const Label& label : survey.files[index].labels) {
            if (labels) {
                print_rule();
                label.print();
            }
        }
        if (files) {
            print_file(survey.files[index], index + 1);
        }
    }
    if (files) {
        print_summary(survey);
    }
}

// A label's date is CYYDDD, where C is blank for the 1900s and counts on from 0.
std::string date(const std::string& digits) {
    const uint64_t century =
        19 + (digits[0] == ' ' ? 0 : 1 + to_number(digits.substr(0, 1)).value_or(0));
    return fmt::format("{}{}.{}", century, digits.substr(1, 2), digits.substr(3));
}

std::string record_format(const Label& label) {
    const std::string attribute = label[field::block_attribute];
    std::string format = label[field::record_format] + (attribute == "R" ? "BS" : attribute) +
                         label[field::control_character];
    std::erase(format, ' ');
    return format;
}

// From the trailer labels, which have the block counts.
void print_data_set_label(const Label& label, size_t data_file) {
    constexpr uint64_t low_count_limit = 1'000'000;
    const std::string kind = label.kind();
    if (kind == "VOL1") {
        fmt::print("vol={:17}  owner={}\n\n", label[field::volume_serial], label[field::owner]);
    } else if (kind == "EOF1" || kind == "EOV1") {
        fmt::print("seq={:<17}  file#={}\n", label.number(field::sequence), data_file);
        fmt::print("dsn={}  crtdt={}  expdt={}  blocks={}\n", label[field::data_set_name],
                   date(label[field::created]), date(label[field::expires]),
                   label.number(field::blocks_high) * low_count_limit +
                       label.number(field::blocks_low));
    } else if (kind == "EOF2" || kind == "EOV2") {
        fmt::print(
            "job={}  recfm={:8}  lrecl={:<8}  blksize={:<5}\n\n", label[field::job],
            record_format(label), label.number(field::record_length),
            std::max(label.number(field::block_size), label.number(field::large_block_size)));
    }
}

void print_data_sets(const Survey& survey) {
    for (size_t index = 0; index < survey.files.size(); ++index) {
        for (const Label& label : survey.files[index].labels) {
            print_data_set_label(label, index);
        }
    }
}

void print_brief(const Survey& survey) {
    for (size_t index = 0; index < survey.files.size(); ++index) {
        survey.files[index].print(index + 1);
    }
    if (survey.damage.empty()) {
        fmt::print("End of tape.\n");
    }
}

} // namespace

void hetmap(const Arguments& arguments) {
    constexpr uint64_t usual_dump_size = 1024;
    const CommandLine line{arguments, "ab:dflst", {"--json"}};
    const auto medium = open_source(line.operands(1, 1)[0]);
    if (line.has("s") || line.has("b")) {
        browse(*medium,
               {.bytes_of_file =
                    line.has("b") ? decimal("-b", line.value("b"), 1, UINT64_MAX) : usual_dump_size,
                .json = line.has("--json")});
        return;
    }
    const Survey survey{*medium};
    if (line.has("--json")) {
        print_json(survey);
    } else if (line.has("t")) {
        print_brief(survey);
    } else if (line.has("d")) {
        print_data_sets(survey);
    } else {
        const bool both = line.has("a") || line.has("l") == line.has("f");
        print_map(survey, both || line.has("l"), both || line.has("f"));
    }
    survey.fail_if_damaged();
}

void tapemap(const Arguments& arguments) {
    const CommandLine line{arguments, "", {"--json"}};
    const Survey survey{*open_source(line.operands(1, 1)[0])};
    if (line.has("--json")) {
        print_json(survey);
    } else {
        print_brief(survey);
    }
    survey.fail_if_damaged();
}

} // namespace alcides::tape
