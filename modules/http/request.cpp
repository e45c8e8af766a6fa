#include "request.hpp"

#include <alcides/words.hpp>

namespace alcides::http {
namespace {

std::string url_decoded(std::string_view text) {
    std::string plain;
    for (size_t at = 0; at < text.size(); ++at) {
        const auto code = text[at] == '%' && at + 2 < text.size()
                              ? to_number(text.substr(at + 1, 2), 16)
                              : std::nullopt;
        if (code) {
            plain += static_cast<char>(*code);
            at += 2;
        } else {
            plain += text[at] == '+' ? ' ' : text[at];
        }
    }
    return plain;
}

std::optional<std::string> find_field(std::string_view form, std::string_view name) {
    for (; !form.empty(); form = Option{form, '&'}.value) {
        if (const Option field{Option{form, '&'}.name}; field.name == name) {
            return url_decoded(field.value);
        }
    }
    return std::nullopt;
}

} // namespace

std::string_view Request::header(std::string_view name) const {
    const auto found = headers.find(name);
    return found != headers.end() ? std::string_view{found->second} : "";
}

std::string Request::parameter(std::string_view name) const {
    const bool has_form = header("content-type").starts_with("application/x-www-form-urlencoded");
    return find_field(query, name).value_or(has_form ? find_field(body, name).value_or("") : "");
}

} // namespace alcides::http
