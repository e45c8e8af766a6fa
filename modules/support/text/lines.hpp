// The short text files that people write for devices, such as lists of tapes.
#pragma once

#include <string>
#include <vector>

namespace alcides::text {

struct Line {
    size_t number;
    std::vector<std::string> words; // never empty
};

// Words may be quoted, and one that begins with # begins a comment. UTF-16 becomes UTF-8.
std::vector<Line> read_lines(const std::string& path);

} // namespace alcides::text
