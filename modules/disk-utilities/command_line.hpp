// The command lines of the disk utilities, whose flags are words with one dash.
#pragma once

#include "disk/image.hpp"

#include <alcides/commands.hpp>

#include <map>

namespace alcides::disk {

// An image's name, and the `sf=` that followed it.
struct ImageName {
    std::string path;
    std::string shadow;

    // Only to look at, unless it is to be written.
    [[nodiscard]] std::unique_ptr<Image> open(bool writable = false) const;
};

class CommandLine {
public:
    // A flag that is listed as "-cyls=" takes a value, after a blank or an equals sign. Any flag
    // may have a value after an equals sign. -h and -v print and exit.
    CommandLine(const Arguments& arguments, std::initializer_list<std::string_view> flags);

    [[nodiscard]] bool has(std::string_view flag) const { return flags_.contains(flag); }
    [[nodiscard]] std::string_view value(std::string_view flag) const;

    // The name ends in 64, as in dasdinit64.
    [[nodiscard]] bool wide() const { return utility_.ends_with("64"); }
    [[nodiscard]] std::string_view utility() const { return utility_; }

    // These take the operands from the left.
    [[nodiscard]] bool at_end() const { return next_ == operands_.size(); }
    [[nodiscard]] std::string_view peek() const { return at_end() ? "" : operands_[next_]; }
    std::string take(std::string_view what);
    ImageName take_image();
    void finish() const;

private:
    [[noreturn]] void fail_with_usage(std::string_view cause) const;

    std::string_view utility_;
    std::map<std::string_view, std::string_view> flags_;
    std::vector<std::string_view> operands_;
    size_t next_ = 0;
};

} // namespace alcides::disk
