#include "browse.hpp"

#include "json.hpp"
#include "utilities.hpp"

#include <alcides/machine.hpp>

#include <algorithm>

namespace alcides::tape {
namespace {

void dump(std::span<const uint8_t> bytes) {
    constexpr size_t row_size = 16;
    constexpr size_t word_size = 4;
    for (size_t offset = 0; offset < bytes.size(); offset += row_size) {
        const auto row = bytes.subspan(offset, std::min(row_size, bytes.size() - offset));
        std::string digits;
        for (size_t at = 0; at < row.size(); ++at) {
            digits += fmt::format("{}{:02X}", at % word_size == 0 ? " " : "", row[at]);
        }
        fmt::print("  {:06X} {:36}  |{:16}|  |{:16}|\n", offset, digits, printable(to_host(row)),
                   printable({row.begin(), row.end()}));
    }
}

// False at the end of the tape.
bool browse_file(Medium& medium, size_t file, const Selection& selection) {
    Block block;
    uint64_t bytes_left = selection.bytes_of_file;
    for (uint64_t number = 1;; ++number) {
        const bool wanted = number >= selection.first_block &&
                            number - selection.first_block < selection.blocks && bytes_left > 0;
        const Found found = medium.forward(wanted ? &block : nullptr);
        if (found == Found::tapemark && !selection.json) {
            fmt::print("File {}: tapemark after {} blocks\n", file, number - 1);
        }
        if (found == Found::tapemark || found == Found::nothing) {
            return found == Found::tapemark;
        }
        if (!wanted) {
            continue;
        }
        const size_t shown = std::min({block.size(), selection.bytes_of_block, bytes_left});
        if (selection.json) {
            print_json(file, number, block, shown);
            continue;
        }
        fmt::print("File {}, block {}: {} bytes{}\n", file, number, block.size(),
                   found == Found::flawed_block ? ", recorded as unreadable" : "");
        if (const auto label = Label::in(block); label && !label->fields().empty()) {
            label->print();
        } else {
            dump(std::span{block}.first(shown));
            bytes_left -= shown;
        }
    }
}

} // namespace

void browse(Medium& medium, const Selection& selection) {
    size_t file = 1;
    for (; file < selection.file; ++file) {
        if (!medium.forward_file()) {
            fail("{} ends before file {}", medium.path(), selection.file);
        }
    }
    while (browse_file(medium, file, selection) && selection.file == 0) {
        ++file;
    }
}

void tapebrowse(const Arguments& arguments) {
    const CommandLine line{arguments, "f:b:n:l:", {"--json"}};
    const auto number = [&](const char* flag, uint64_t otherwise) {
        return line.has(flag) ? decimal(fmt::format("-{}", flag), line.value(flag), 1, UINT32_MAX)
                              : otherwise;
    };
    const Selection selection{.file = number("f", 0),
                              .first_block = number("b", 1),
                              .blocks = number("n", UINT64_MAX),
                              .bytes_of_block = number("l", UINT64_MAX),
                              .json = line.has("--json")};
    browse(*open_source(line.operands(1, 1)[0]), selection);
}

} // namespace alcides::tape
