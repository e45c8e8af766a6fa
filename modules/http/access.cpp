#include "access.hpp"

#include <alcides/words.hpp>

#include <climits>

#include <arpa/inet.h>
#include <unistd.h>

namespace alcides::http {
namespace {

std::string base64(std::string_view bytes) {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    for (size_t at = 0; at < bytes.size(); at += 3) {
        const std::string_view group = bytes.substr(at, 3);
        uint32_t value = 0;
        for (size_t index = 0; index < 3; ++index) {
            value = value << 8 | (index < group.size() ? static_cast<uint8_t>(group[index]) : 0U);
        }
        for (size_t index = 0; index < 4; ++index) {
            text += index <= group.size() ? digits[value >> (18 - 6 * index) & 0x3F] : '=';
        }
    }
    return text;
}

// In a time that does not tell how much of a guess was right.
bool same_secret(std::string_view guess, std::string_view secret) {
    size_t difference = guess.size() ^ secret.size();
    for (size_t at = 0; at < guess.size(); ++at) {
        difference |= static_cast<uint8_t>(guess[at] ^ secret[at % secret.size()]);
    }
    return difference == 0;
}

// Another site can make its own name resolve to our address, and so become our origin.
bool is_our_name(std::string_view authority, std::string_view configured) {
    if (authority.empty() || authority.starts_with('[')) {
        return true;
    }
    const std::string name = lowercase(Option{authority, ':'}.name);
    char own[HOST_NAME_MAX + 1]{};
    gethostname(own, HOST_NAME_MAX);
    in_addr address{};
    return inet_pton(AF_INET, name.c_str(), &address) == 1 || name == "localhost" ||
           same_word(name, configured) || same_word(name, own) || name == lowercase(own) + ".local";
}

// A page can have a browser send a plain GET with no Origin and no Referer. So a browser, which
// always claims to be like Gecko, must show where a request comes from; a script need not.
bool comes_from_another_site(const Request& request, bool is_page) {
    const std::string ours = lowercase(request.header("host"));
    const auto is_ours = [&](std::string_view url) {
        const size_t scheme_end = url.find("://");
        return scheme_end != std::string_view::npos &&
               same_word(Option{url.substr(scheme_end + 3), '/'}.name, ours);
    };
    if (const std::string_view origin = request.header("origin"); !origin.empty()) {
        return !is_ours(origin);
    }
    if (is_page) {
        return false;
    }
    if (const std::string_view site = request.header("sec-fetch-site"); !site.empty()) {
        return site != "same-origin" && site != "none";
    }
    if (const std::string_view referer = request.header("referer"); !referer.empty()) {
        return !is_ours(referer);
    }
    return request.header("user-agent").find("Gecko") != std::string_view::npos;
}

} // namespace

std::optional<Response> Access::refuse(const Request& request, bool is_page) const {
    if (!is_our_name(request.header("host"), host)) {
        return refusal(Status::forbidden,
                       "This server does not go by that name. Use its address, or give the name "
                       "in HTTP PORT NAME:PORT.");
    }
    if (comes_from_another_site(request, is_page)) {
        return refusal(Status::forbidden, "Requests from another site's page are refused.");
    }
    const Option authorization(request.header("authorization"), ' ');
    if (!credentials.empty() && !(same_word(authorization.name, "basic") &&
                                  same_secret(authorization.value, base64(credentials)))) {
        return refusal(Status::unauthorized, "The user and password of HTTP PORT are needed.");
    }
    return std::nullopt;
}

} // namespace alcides::http
