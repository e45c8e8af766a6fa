// Reading the words that people type.
#pragma once

#include <alcides/messages.hpp>

#include <charconv>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace alcides {

inline std::string lowercase(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) {
        if (letter >= 'A' && letter <= 'Z') {
            letter = static_cast<char>(letter - 'A' + 'a');
        }
    }
    return lower;
}

inline bool same_word(std::string_view a, std::string_view b) {
    return lowercase(a) == lowercase(b);
}

// How many insertions, deletions and replacements of letters make one word the other.
inline size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<size_t> row(b.size() + 1);
    for (size_t j = 0; j < row.size(); ++j) {
        row[j] = j;
    }
    for (const char letter : a) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j < row.size(); ++j) {
            const size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min(replaced, std::min(row[j], row[j - 1]) + 1);
        }
    }
    return row.back();
}

inline std::string_view nearest_word(std::string_view word,
                                     std::span<const std::string_view> choices) {
    std::string_view nearest;
    size_t least = SIZE_MAX;
    for (const std::string_view choice : choices) {
        const size_t distance = edit_distance(lowercase(word), lowercase(choice));
        if (distance < least) {
            least = distance;
            nearest = choice;
        }
    }
    return nearest;
}

// The position of `word` among the choices, in any letter case. `what` names it in the failure.
inline size_t choose(std::string_view what, std::string_view word,
                     std::span<const std::string_view> choices) {
    for (size_t index = 0; index < choices.size(); ++index) {
        if (same_word(word, choices[index])) {
            return index;
        }
    }
    fail("unknown {} '{}'; did you mean '{}'?", what, word, nearest_word(word, choices));
}

inline size_t choose(std::string_view what, std::string_view word,
                     std::initializer_list<std::string_view> choices) {
    return choose(what, word, std::span{choices.begin(), choices.size()});
}

inline std::optional<uint64_t> to_number(std::string_view word, int base = 10) {
    uint64_t value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value, base);
    if (error != std::errc{} || end != word.data() + word.size()) {
        return std::nullopt;
    }
    return value;
}

inline uint64_t decimal(std::string_view what, std::string_view word, uint64_t least,
                        uint64_t most) {
    const auto value = to_number(word);
    if (!value || *value < least || *value > most) {
        fail("{} must be a number from {} to {}, not '{}'", what, least, most, word);
    }
    return *value;
}

inline uint64_t hexadecimal(std::string_view what, std::string_view word,
                            uint64_t most = UINT64_MAX) {
    const auto value = to_number(word, 16);
    if (!value || *value > most) {
        fail("{} must be a hexadecimal number up to {:X}, not '{}'", what, most, word);
    }
    return *value;
}

// "name=value", or a name alone.
struct Option {
    std::string_view name;
    std::string_view value;

    explicit Option(std::string_view word, char separator = '=')
        : name(word.substr(0, word.find(separator))),
          value(word.substr(std::min(word.size(), name.size() + 1))) {}
};

} // namespace alcides
