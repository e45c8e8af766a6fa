#include "json.hpp"

#include <alcides/machine.hpp>

#include <nlohmann/json.hpp>

namespace alcides::tape {
namespace {

using Json = nlohmann::ordered_json;

Json to_json(const Label& label) {
    Json object;
    object["label"] = label.kind();
    object["text"] = label.text;
    for (const Field& field : label.fields()) {
        const std::string value = label[field];
        object["fields"][field.name] = value.substr(0, value.find_last_not_of(' ') + 1);
    }
    return object;
}

Json to_json(const FileSummary& file, size_t number) {
    Json object;
    object["file"] = number;
    object["blocks"] = file.blocks;
    object["smallest_block"] = file.sizes.least;
    object["largest_block"] = file.sizes.most;
    object["bytes"] = file.sizes.total;
    object["stored_bytes"] = file.stored.total;
    object["labels"] = Json::array();
    for (const Label& label : file.labels) {
        object["labels"].push_back(to_json(label));
    }
    return object;
}

// A file's name need not be UTF-8.
void print(const Json& object, int indent) {
    fmt::print("{}\n", object.dump(indent, ' ', false, Json::error_handler_t::replace));
}

} // namespace

void print_json(const Survey& survey) {
    Json object;
    object["path"] = survey.path;
    object["format"] = name_of(survey.format);
    object["files"] = Json::array();
    for (const FileSummary& file : survey.files) {
        object["files"].push_back(to_json(file, object["files"].size() + 1));
    }
    if (!survey.damage.empty()) {
        object["damage"] = survey.damage;
    }
    print(object, 2);
}

void print_json(size_t file, uint64_t number, const Block& block, size_t shown) {
    const auto bytes = std::span{block}.first(shown);
    std::string digits;
    for (const uint8_t byte : bytes) {
        digits += fmt::format("{:02X}", byte);
    }
    Json object;
    object["file"] = file;
    object["block"] = number;
    object["size"] = block.size();
    object["hex"] = digits;
    object["ebcdic"] = printable(to_host(bytes));
    if (const auto label = Label::in(block)) {
        object["label"] = to_json(*label);
    }
    print(object, -1);
}

} // namespace alcides::tape
