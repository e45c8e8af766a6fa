// The short text files that people write about tapes: descriptors and feeder lists.
#pragma once

#include <string>
#include <vector>

namespace alcides::tape {

struct Line {
    size_t number;
    std::vector<std::string> words; // never empty
};

// Words may be quoted, and one that begins with # begins a comment. UTF-16 becomes UTF-8.
std::vector<Line> read_lines(const std::string& path);

} // namespace alcides::tape
