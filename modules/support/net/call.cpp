#include "net/call.hpp"

#include <alcides/words.hpp>

#include <cerrno>

#include <fcntl.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

namespace alcides::net {
namespace {

// Gives the socket and the address to `connect` or `bind`.
template <class Function> bool apply(Function function, int socket, Ipv4 address, uint16_t port) {
    const sockaddr_in where{AF_INET, htons(port), {htonl(address)}, {}};
    return function(socket, reinterpret_cast<const sockaddr*>(&where), sizeof where) == 0;
}

} // namespace

std::optional<Ipv4> to_ipv4(std::string_view text) {
    Ipv4 address = 0;
    for (int left = 3; left >= 0; --left) {
        const size_t end = left > 0 ? text.find('.') : text.size();
        const auto part = to_number(text.substr(0, end));
        if (end == std::string_view::npos || !part || *part > UINT8_MAX) {
            return std::nullopt;
        }
        address = address << 8 | static_cast<Ipv4>(*part);
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return address;
}

std::string to_text(Ipv4 address) {
    const auto byte = [&](int shift) { return (address >> shift) & UINT8_MAX; };
    return fmt::format("{}.{}.{}.{}", byte(24), byte(16), byte(8), byte(0));
}

Ipv4 find_ipv4(std::string_view name) {
    if (const auto address = to_ipv4(name)) {
        return *address;
    }
    if (name.find_first_not_of("0123456789.") == std::string_view::npos) {
        fail("'{}' is no IPv4 address", name);
    }
    addrinfo hints{};
    hints.ai_family = AF_INET;
    addrinfo* list = nullptr;
    if (const int error = getaddrinfo(std::string{name}.c_str(), nullptr, &hints, &list)) {
        fail("cannot find the address of '{}': {}", name, gai_strerror(error));
    }
    sockaddr_in found{};
    std::memcpy(&found, list->ai_addr, sizeof found);
    freeaddrinfo(list);
    return ntohl(found.sin_addr.s_addr);
}

Call::Call(Ipv4 address, uint16_t port, uint16_t from_port, Done done)
    : done_(std::move(done)),
      socket_(socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)),
      early_failure_([this] { finish(early_error_); }) {
    constexpr int on = 1;
    const int number = socket_.number();
    setsockopt(number, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    setsockopt(number, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    if ((from_port != 0 && !apply(bind, number, INADDR_ANY, from_port)) ||
        (!apply(connect, number, address, port) && errno != EINPROGRESS)) {
        early_error_ = errno;
        early_failure_.arm({});
        return;
    }
    watch_.emplace(number, ALC_WRITABLE, [this](uint32_t) {
        int error = 0;
        socklen_t size = sizeof error;
        getsockopt(socket_.number(), SOL_SOCKET, SO_ERROR, &error, &size);
        finish(error);
    });
}

// The socket gets a new number, since the loop is still inside the watch on the old one.
void Call::finish(int error) {
    if (watch_) {
        watch_->set_interest(0);
    }
    Descriptor connected{error == 0 ? fcntl(socket_.number(), F_DUPFD_CLOEXEC, 0) : -1};
    const Done done = std::move(done_);
    done(std::move(connected), std::strerror(error == 0 ? EMFILE : error));
}

} // namespace alcides::net
