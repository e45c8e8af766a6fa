#include "line_editor.hpp"

#include "screen.hpp"

#include "status/text.hpp"

#include <alcides/words.hpp>

#include <algorithm>
#include <utility>

#include <glob.h>

namespace alcides::panel {
namespace {

constexpr size_t most_history = 500;
constexpr size_t most_characters = 4096;

// Folders end with a slash.
std::vector<std::string> files_beginning(std::string_view start) {
    std::string pattern;
    for (const char letter : start) {
        pattern += letter == '/' ? std::string{letter} : std::string{'\\', letter};
    }
    glob_t found{};
    glob((pattern + '*').c_str(), GLOB_MARK, nullptr, &found);
    std::vector<std::string> names(found.gl_pathv, found.gl_pathv + found.gl_pathc);
    globfree(&found);
    return names;
}

std::wstring shared_start(std::span<const std::string> words) {
    std::wstring shared = status::decoded(words.front());
    for (const std::string& word : words) {
        const std::wstring other = status::decoded(word);
        shared.erase(std::mismatch(shared.begin(), shared.end(), other.begin(), other.end()).first,
                     shared.end());
    }
    return shared;
}

} // namespace

void LineEditor::press(wchar_t pressed) {
    using key::control;
    const size_t before = cursor_ - std::min<size_t>(cursor_, 1);
    const size_t after = std::min(cursor_ + 1, text_.size());
    switch (pressed) {
    case key::left: cursor_ = before; break;
    case key::right: cursor_ = after; break;
    case key::home:
    case control('A'): cursor_ = 0; break;
    case key::end:
    case control('E'): cursor_ = text_.size(); break;
    case key::backspace: erase(before, cursor_); break;
    case key::erase:
    case control('D'): erase(cursor_, after); break;
    case control('U'): erase(0, cursor_); break;
    case control('K'): erase(cursor_, text_.size()); break;
    case control('W'): erase(word_start(text_.find_last_not_of(L' ', before) + 1), cursor_); break;
    case key::escape:
    case control('C'): set({}); break;
    case key::up: recall(recalled_ - 1); break;
    case key::down: recall(recalled_ + 1); break;
    default:
        if (pressed >= L' ' && pressed < key::up && text_.size() < most_characters) {
            text_.insert(cursor_++, 1, pressed);
        }
    }
}

std::wstring LineEditor::take() {
    if (!text_.empty() && (history_.empty() || history_.back() != text_)) {
        history_.push_back(text_);
    }
    if (history_.size() > most_history) {
        history_.pop_front();
    }
    recalled_ = history_.size();
    cursor_ = 0;
    return std::exchange(text_, {});
}

std::vector<std::string> LineEditor::complete(std::span<const std::string> commands) {
    const size_t start = word_start(cursor_);
    const std::string typed = status::utf8(text_.substr(start, cursor_ - start));
    std::vector<std::string> choices;
    if (start == 0) {
        std::copy_if(commands.begin(), commands.end(), std::back_inserter(choices),
                     [&](const std::string& name) { return name.starts_with(lowercase(typed)); });
    } else {
        choices = files_beginning(typed);
    }
    if (choices.empty()) {
        return {};
    }
    std::wstring word = shared_start(choices);
    if (choices.size() == 1) {
        word += word.ends_with(L'/') ? L"" : L" ";
        choices.clear();
    }
    erase(start, cursor_);
    text_.insert(cursor_, word);
    cursor_ += word.size();
    return choices;
}

void LineEditor::set(std::wstring text) {
    text_ = std::move(text);
    cursor_ = text_.size();
}

void LineEditor::erase(size_t from, size_t to) {
    from = std::min(from, to);
    text_.erase(from, to - from);
    cursor_ = from;
}

void LineEditor::recall(size_t index) {
    if (index > history_.size()) {
        return;
    }
    if (recalled_ == history_.size()) {
        draft_ = text_;
    }
    recalled_ = index;
    set(index == history_.size() ? draft_ : history_[index]);
}

size_t LineEditor::word_start(size_t end) const {
    return std::wstring_view(text_).substr(0, end).rfind(L' ') + 1;
}

} // namespace alcides::panel
