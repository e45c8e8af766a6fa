// IBM standard labels.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace alcides::tape {

inline constexpr size_t label_size = 80;

struct Field {
    const char* name; // as hetmap prints it
    size_t offset;
    size_t size;
};

namespace field {
inline constexpr Field volume_serial{"Volume Serial", 4, 6};
inline constexpr Field owner{"Owner Code", 41, 10};

inline constexpr Field data_set_name{"Dataset ID", 4, 17};
inline constexpr Field sequence{"Dataset Sequence", 31, 4};
inline constexpr Field created{"Creation Date", 41, 6};
inline constexpr Field expires{"Expiration Date", 47, 6};
inline constexpr Field blocks_low{"Block Count Low", 54, 6};
inline constexpr Field blocks_high{"Block Count High", 76, 4};

inline constexpr Field record_format{"Record Format", 4, 1};
inline constexpr Field block_size{"Block Size", 5, 5};
inline constexpr Field record_length{"Record Length", 10, 5};
inline constexpr Field job{"Job/Step ID", 17, 17};
inline constexpr Field control_character{"Control Character", 36, 1};
inline constexpr Field block_attribute{"Block Attribute", 38, 1};
inline constexpr Field large_block_size{"Large Block Length", 70, 10};
} // namespace field

struct Label {
    std::string text; // printable ASCII

    static std::optional<Label> in(std::span<const uint8_t> block);

    [[nodiscard]] std::string kind() const { return text.substr(0, 4); }
    [[nodiscard]] std::span<const Field> fields() const;
    [[nodiscard]] std::string operator[](const Field& field) const {
        return text.substr(field.offset, field.size);
    }

    // 0 if the field holds no number.
    [[nodiscard]] uint64_t number(const Field& field) const;

    // Each field on a line, as hetmap prints it.
    void print() const;
};

// Dots stand for what is not printable ASCII.
std::string printable(std::string text);

} // namespace alcides::tape
