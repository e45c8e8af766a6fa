// hetget: one data set, from a tape into a file.
#include "survey.hpp"
#include "target.hpp"
#include "utilities.hpp"

#include <alcides/bits.hpp>
#include <alcides/machine.hpp>

#include <cstdio>

#include <unistd.h>

namespace alcides::tape {
namespace {

constexpr uint64_t most_data_sets = 9999;

struct Attributes {
    std::string name;
    char record_format = 'U';
    uint64_t record_length = 0;
    uint64_t block_size = 0;
};

void skip_files(Medium& medium, uint64_t count, uint64_t wanted) {
    for (; count > 0; --count) {
        if (!medium.forward_file()) {
            fail("{} ends before file {}", medium.path(), wanted);
        }
    }
}

// A data set is three files: header labels, data, and trailer labels.
Attributes find_labeled(Medium& medium, uint64_t number) {
    skip_files(medium, 3 * (number - 1), number);
    Attributes attributes;
    Block block;
    while (medium.forward(&block) == Found::block) {
        const auto label = Label::in(block);
        if (!label) {
            fail("{} has no standard labels; use -n and give RECFM, LRECL and BLKSIZE",
                 medium.path());
        }
        if (label->kind() == "HDR1") {
            attributes.name = (*label)[field::data_set_name];
        } else if (label->kind() == "HDR2") {
            attributes.record_format = (*label)[field::record_format][0];
            attributes.record_length = label->number(field::record_length);
            attributes.block_size = label->number(field::block_size);
        }
    }
    if (attributes.name.empty()) {
        fail("{} ends before file {}", medium.path(), number);
    }
    return attributes;
}

void take_attributes(Attributes& attributes, std::span<const std::string> words) {
    if (words.size() != 3) {
        fail("RECFM, LRECL and BLKSIZE are needed, all three");
    }
    attributes.record_format = "FVU"[choose("RECFM", words[0].substr(0, 1), {"F", "V", "U"})];
    attributes.record_length = decimal("LRECL", words[1], 0, largest_block);
    attributes.block_size = decimal("BLKSIZE", words[2], 0, largest_block);
}

class Extraction {
public:
    Extraction(const CommandLine& line, const std::string& path, Attributes attributes)
        : attributes_(std::move(attributes)), as_text_(line.has("a")), trimmed_(line.has("s")),
          unblocked_(as_text_ || line.has("u")), path_(path), target_(path, line.has("--force")),
          file_(std::fopen(target_.draft().c_str(), "wb"), std::fclose) {
        require(file_ != nullptr);
    }

    // False if its descriptors are wrong.
    bool add_block(std::span<const uint8_t> block) {
        progress_.add(block.size());
        if (unblocked_ && attributes_.record_format == 'V') {
            return add_variable(block);
        }
        const bool fixed = attributes_.record_format == 'F' && attributes_.record_length != 0;
        while (!block.empty()) {
            const size_t size =
                std::min(block.size(), fixed ? attributes_.record_length : SIZE_MAX);
            add_segment(block.first(size), true);
            block = block.subspan(size);
        }
        return true;
    }

    void finish() {
        require(std::fflush(file_.get()) == 0);
        require(fdatasync(fileno(file_.get())) == 0 || errno == EINVAL);
        target_.commit();
    }

private:
    // A descriptor has a length that includes itself, and a code that tells of spanning.
    bool add_variable(std::span<const uint8_t> block) {
        constexpr size_t descriptor_size = 4;
        if (block.size() < descriptor_size) {
            return false;
        }
        const auto word = load_big<uint32_t>(block.data());
        const size_t length = bit(word, 0) ? bits(word, 1, 31) : bits(word, 0, 15);
        if (length < descriptor_size || length > block.size()) {
            return false;
        }
        block = block.first(length).subspan(descriptor_size);
        while (block.size() >= descriptor_size) {
            const size_t size = load_big<uint16_t>(block.data());
            if (size < descriptor_size || size > block.size()) {
                return false;
            }
            const bool continues = bit(block[2], 7);
            add_segment(block.first(size).subspan(descriptor_size), !continues);
            block = block.subspan(size);
        }
        return block.empty();
    }

    void add_segment(std::span<const uint8_t> bytes, bool ends_record) {
        if (!as_text_) {
            write(bytes.data(), bytes.size());
            return;
        }
        line_ += to_host(bytes);
        if (ends_record) {
            if (trimmed_) {
                line_.erase(line_.find_last_not_of(' ') + 1);
            }
            line_ += '\n';
            write(line_.data(), line_.size());
            line_.clear();
        }
    }

    void write(const void* bytes, size_t size) {
        require(std::fwrite(bytes, 1, size, file_.get()) == size);
    }

    void require(bool succeeded) const {
        if (!succeeded) {
            fail("cannot write {}: {}", path_, std::strerror(errno));
        }
    }

    Attributes attributes_;
    bool as_text_;
    bool trimmed_;
    bool unblocked_;
    std::string path_;
    Target target_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
    std::string line_;
    Progress progress_;
};

} // namespace

void hetget(const Arguments& arguments) {
    const CommandLine line{arguments, "ansu", {"--force"}};
    const auto& operands = line.operands(2, 6);
    const uint64_t number =
        operands.size() > 2 ? decimal("the file number", operands[2], 1, most_data_sets) : 1;
    const auto medium = open_source(operands[0]);

    Attributes attributes;
    if (line.has("n")) {
        skip_files(*medium, number - 1, number);
    } else {
        attributes = find_labeled(*medium, number);
        fmt::print("File Info:\n  DSN={}\n", attributes.name);
    }
    if (line.has("n") || operands.size() > 3) {
        take_attributes(attributes,
                        std::span{operands}.subspan(std::min<size_t>(3, operands.size())));
    }
    fmt::print("DCB Attributes used:\n  RECFM={:4}  LRECL={:05}  BLKSIZE={}\n",
               attributes.record_format, attributes.record_length, attributes.block_size);

    Extraction extraction{line, operands[1], attributes};
    const uint64_t start = medium->block_number();
    Block block;
    Found found{};
    while ((found = medium->forward(&block)) == Found::block) {
        if (!extraction.add_block(block)) {
            fail("block {} of {} is not in record format V", medium->block_number() - 1,
                 medium->path());
        }
    }
    if (found == Found::flawed_block) {
        fail("block {} of {} is marked unreadable", medium->block_number() - 1, medium->path());
    }
    if (medium->block_number() == start) {
        fail("{} ends before file {}", medium->path(), number);
    }
    extraction.finish();
}

} // namespace alcides::tape
