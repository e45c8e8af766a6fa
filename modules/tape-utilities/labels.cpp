#include "labels.hpp"

#include <alcides/machine.hpp>
#include <alcides/words.hpp>

#include <algorithm>
#include <array>

namespace alcides::tape {
namespace {

constexpr std::array volume_fields{field::volume_serial, Field{"Improved Data Rec.", 35, 1},
                                   field::owner};

constexpr std::array first_data_set_fields{
    field::data_set_name,
    Field{"Volume Serial", 21, 6},
    Field{"Volume Sequence", 27, 4},
    field::sequence,
    Field{"GDG Number", 35, 4},
    Field{"GDG Version", 39, 2},
    field::created,
    field::expires,
    Field{"Dataset Security", 53, 1},
    field::blocks_low,
    Field{"System Code", 60, 13},
    field::blocks_high,
};

constexpr std::array second_data_set_fields{
    field::record_format,
    field::block_size,
    field::record_length,
    Field{"Density", 15, 1},
    Field{"Dataset Position", 16, 1},
    field::job,
    Field{"Recording Technique", 34, 2},
    field::control_character,
    field::block_attribute,
    Field{"Device Serial", 41, 6},
    Field{"Checkpoint ID", 47, 1},
    field::large_block_size,
};

bool is_data_set_label(std::string_view text) {
    return text.starts_with("HDR") || text.starts_with("EOF") || text.starts_with("EOV");
}

} // namespace

std::optional<Label> Label::in(std::span<const uint8_t> block) {
    if (block.size() != label_size) {
        return std::nullopt;
    }
    const std::string text = printable(to_host(block));
    const bool named = is_data_set_label(text) || text.starts_with("VOL") ||
                       text.starts_with("UHL") || text.starts_with("UTL");
    return named && text[3] >= '1' && text[3] <= '9' ? std::optional{Label{text}} : std::nullopt;
}

std::span<const Field> Label::fields() const {
    if (kind() == "VOL1") {
        return volume_fields;
    }
    if (is_data_set_label(text) && text[3] == '1') {
        return first_data_set_fields;
    }
    if (is_data_set_label(text) && text[3] == '2') {
        return second_data_set_fields;
    }
    return {};
}

uint64_t Label::number(const Field& field) const { return to_number((*this)[field]).value_or(0); }

void Label::print() const {
    fmt::print("{:20}: '{}'\n", "Label", kind());
    for (const Field& field : fields()) {
        fmt::print("{:20}: '{}'\n", field.name, (*this)[field]);
    }
}

std::string printable(std::string text) {
    std::replace_if(
        text.begin(), text.end(), [](uint8_t letter) { return letter < ' ' || letter > '~'; }, '.');
    return text;
}

} // namespace alcides::tape
