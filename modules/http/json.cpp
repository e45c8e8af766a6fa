#include "json.hpp"

#include "status/text.hpp"

#include <fmt/core.h>

namespace alcides::http {

Json::Json(std::string_view text) : text_("\"") {
    for (const char letter : status::as_utf8(text)) {
        if (letter == '"' || letter == '\\') {
            text_ += {'\\', letter};
        } else if (static_cast<unsigned char>(letter) < ' ') {
            text_ += fmt::format("\\u{:04x}", int{letter});
        } else {
            text_ += letter;
        }
    }
    text_ += '"';
}

Json Json::object(const std::vector<Member>& members) {
    Json result;
    for (const auto& [name, value] : members) {
        result.add(Json(name).text_ + ':' + value.text_);
    }
    return result.enclosed('{', '}');
}

void Json::add(const std::string& element) { text_ += (text_.empty() ? "" : ",") + element; }

Json& Json::enclosed(char open, char close) {
    text_ = open + text_ + close;
    return *this;
}

} // namespace alcides::http
