// The tape utilities, and how they read their command lines.
#pragma once

#include "tape/medium.hpp"

#include <alcides/commands.hpp>

#include <map>

namespace alcides::tape {

class CommandLine {
public:
    // `letters` is as for getopt; `words` are the long flags. -h prints the usage and exits.
    CommandLine(const Arguments& arguments, std::string_view letters,
                std::initializer_list<std::string_view> words);

    // By a letter, or by a long flag with its dashes.
    [[nodiscard]] bool has(const std::string& flag) const { return flags_.contains(flag); }
    [[nodiscard]] const std::string& value(const std::string& flag) const {
        return flags_.at(flag);
    }

    // Fails with the usage unless their number is in the range.
    [[nodiscard]] const std::vector<std::string>& operands(size_t least, size_t most) const;

private:
    std::string usage_;
    std::map<std::string, std::string> flags_;
    std::vector<std::string> operands_;
};

// Fails if there is no tape to read.
std::unique_ptr<Medium> open_source(const std::string& path);

void hetget(const Arguments& arguments);
void hetinit(const Arguments& arguments);
void hetmap(const Arguments& arguments);
void hetupd(const Arguments& arguments);
void tapebrowse(const Arguments& arguments);
void tapecopy(const Arguments& arguments);
void tapemap(const Arguments& arguments);
void tapesplt(const Arguments& arguments);

} // namespace alcides::tape
