// What a tape holds, file by file.
#pragma once

#include "labels.hpp"
#include "tape/medium.hpp"

namespace alcides::tape {

struct Sizes {
    size_t least = 0;
    size_t most = 0;
    uint64_t total = 0;

    void add(size_t size);
};

struct FileSummary {
    uint64_t blocks = 0;
    Sizes sizes;
    Sizes stored; // after compression
    std::vector<Label> labels;

    void add(const Block& block, size_t stored_size);

    // The lines of tapemap.
    void print(size_t number) const;
};

struct Survey {
    std::string path;
    Format format;
    std::vector<FileSummary> files;
    std::string damage; // why the survey ended early, if it did

    explicit Survey(Medium& medium);

    // What came before the damage is worth showing first.
    void fail_if_damaged() const;
};

// Counts on standard error, if that is a terminal, for work that takes long.
class Progress {
public:
    Progress() = default;
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    void add(size_t bytes);

private:
    uint64_t bytes_ = 0;
    bool shown_ = false;
};

} // namespace alcides::tape
