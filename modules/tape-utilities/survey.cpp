#include "survey.hpp"

#include <cstdio>

#include <unistd.h>

namespace alcides::tape {

void Sizes::add(size_t size) {
    least = total == 0 ? size : std::min(least, size);
    most = std::max(most, size);
    total += size;
}

void FileSummary::add(const Block& block, size_t stored_size) {
    // Labels stand at the start of a file; a card further on only looks like one.
    if (const auto label = Label::in(block); label && labels.size() == blocks) {
        labels.push_back(*label);
    }
    ++blocks;
    sizes.add(block.size());
    stored.add(stored_size);
}

void FileSummary::print(size_t number) const {
    for (const Label& label : labels) {
        fmt::print("{}\n", label.text);
    }
    fmt::print("File {}: Blocks={}, block size min={}, max={}\n", number, blocks, sizes.least,
               sizes.most);
}

Survey::Survey(Medium& medium) : path(medium.path()), format(medium.format()), files(1) {
    Progress progress;
    Block block;
    try {
        for (Found found{}; (found = medium.forward(&block)) != Found::nothing;) {
            if (found == Found::tapemark) {
                files.emplace_back();
            } else {
                files.back().add(block, medium.stored_size());
                progress.add(block.size());
            }
        }
    } catch (const Error& error) {
        damage = error.what();
    }
    if (files.back().blocks == 0) {
        files.pop_back();
    }
}

void Survey::fail_if_damaged() const {
    if (!damage.empty()) {
        std::fflush(stdout);
        fail("{}", damage);
    }
}

Progress::~Progress() {
    if (shown_) {
        std::fputs("\r\x1B[K", stderr);
    }
}

void Progress::add(size_t bytes) {
    constexpr uint64_t mebibyte = uint64_t{1} << 20;
    constexpr uint64_t step = 16 * mebibyte;
    const uint64_t steps_before = bytes_ / step;
    bytes_ += bytes;
    if (bytes_ / step != steps_before && isatty(STDERR_FILENO) != 0) {
        fmt::print(stderr, "\r{} MiB", bytes_ / mebibyte);
        shown_ = true;
    }
}

} // namespace alcides::tape
