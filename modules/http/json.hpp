// JSON texts, put together from the inside out. Nothing here reads JSON, so a library would only
// lengthen the build.
#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

namespace alcides::http {

class Json {
public:
    using Member = std::pair<std::string, Json>;

    Json(std::string_view text);
    Json(const std::string& text) : Json(std::string_view{text}) {}
    Json(const char* text) : Json(std::string_view{text}) {}
    Json(bool value) : text_(value ? "true" : "false") {}
    template <std::integral T> Json(T number) : text_(std::to_string(number)) {}

    static Json object(const std::vector<Member>& members);

    template <class Items, class Convert> static Json array(const Items& items, Convert convert) {
        Json result;
        for (const auto& item : items) {
            result.add(Json(convert(item)).text_);
        }
        return result.enclosed('[', ']');
    }

    template <class Items> static Json array(const Items& items) {
        return array(items, [](const auto& item) { return item; });
    }

    [[nodiscard]] const std::string& text() const { return text_; }

private:
    Json() = default;

    void add(const std::string& element);
    Json& enclosed(char open, char close);

    std::string text_;
};

} // namespace alcides::http
