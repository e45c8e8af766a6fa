// Where to listen, as a configuration writes it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace alcides::net {

inline constexpr std::string_view every_interface = "0.0.0.0";
inline constexpr std::string_view loopback = "127.0.0.1";

struct Endpoint {
    std::string host;
    uint16_t port = 0; // 0 lets the system choose
    std::string path;  // of a Unix-domain socket, in place of the other two

    // "PORT", "HOST:PORT" or "[IPV6]:PORT". Fails with the cause.
    static Endpoint parse(std::string_view text, std::string_view default_host = every_interface);

    // The same, or a Unix-domain socket if the text has a slash.
    static Endpoint parse_with_paths(std::string_view text);

    [[nodiscard]] std::string text() const;
    bool operator==(const Endpoint&) const = default;
};

} // namespace alcides::net
