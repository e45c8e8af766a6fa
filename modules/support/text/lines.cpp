#include "text/lines.hpp"

#include <alcides/messages.hpp>

#include <algorithm>

#include <fcntl.h>
#include <iconv.h>
#include <unistd.h>

namespace alcides::text {
namespace {

constexpr size_t longest_file = size_t{1} << 20;
constexpr std::string_view blanks = " \t\x1A";

std::string from_utf16(std::string units, const std::string& path) {
    std::string text(2 * units.size(), '\0');
    char* from = units.data();
    char* to = text.data();
    size_t from_left = units.size();
    size_t to_left = text.size();
    iconv_t converter = iconv_open("UTF-8", "UTF-16");
    iconv(converter, &from, &from_left, &to, &to_left);
    iconv_close(converter);
    if (from_left != 0) {
        fail("{} begins as UTF-16 but does not go on so", path);
    }
    text.resize(text.size() - to_left);
    return text;
}

std::string read_text(const std::string& path) {
    const int file = open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    std::string text(longest_file, '\0');
    const ssize_t size = file < 0 ? -1 : read(file, text.data(), text.size());
    const int cause = errno;
    close(file);
    if (size < 0) {
        fail("cannot read {}: {}", path, std::strerror(cause));
    }
    text.resize(static_cast<size_t>(size));
    if (text.size() == longest_file) {
        fail("{} is too long to be a list", path);
    }
    if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
        return from_utf16(text, path);
    }
    constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
    return text.substr(text.starts_with(utf8_mark) ? utf8_mark.size() : 0);
}

std::vector<std::string> words_of(std::string_view line) {
    std::vector<std::string> words;
    for (size_t at = line.find_first_not_of(blanks); at < line.size() && line[at] != '#';
         at = line.find_first_not_of(blanks, at + 1)) {
        const bool quoted = line[at] == '"';
        const size_t start = quoted ? at + 1 : at;
        at = std::min(line.find_first_of(quoted ? "\"" : blanks, start), line.size());
        words.emplace_back(line.substr(start, at - start));
    }
    return words;
}

} // namespace

std::vector<Line> read_lines(const std::string& path) {
    const std::string text = read_text(path);
    std::vector<Line> lines;
    for (size_t start = 0, number = 1; start < text.size(); ++number) {
        const size_t end = std::min(text.find_first_of("\r\n", start), text.size());
        if (auto words = words_of(std::string_view{text}.substr(start, end - start));
            !words.empty()) {
            lines.push_back({number, std::move(words)});
        }
        start = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
    }
    return lines;
}

} // namespace alcides::text
