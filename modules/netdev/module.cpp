// NETDEV concerns adapters of several modules, which load after the statement is read. They find
// the setting as the symbol "netdev", a C string.
#include <alcides/commands.hpp>
#include <alcides/module.hpp>

#include <array>
#include <climits>

namespace alcides {
namespace {

std::array<char, PATH_MAX> device{"/dev/net/tun"};

void netdev(const Arguments& arguments) {
    arguments.allow_at_most(1);
    if (arguments.empty()) {
        log("HHC02203I", "{:<14}: {}", "netdev", device.data());
        return;
    }
    if (arguments[0].size() >= device.size()) {
        fail("the name is too long");
    }
    device = {};
    arguments[0].copy(device.data(), device.size());
}

constexpr std::array statements{
    Command{"netdev", as_statement, netdev, "[DEVICE | nat]",
            "Choose the TUN/TAP device of network adapters, or user-mode NAT"},
};

void add_statement() {
    add_symbol("netdev", device.data());
    add_commands(statements);
}

} // namespace
} // namespace alcides

ALCIDES_MODULE(.name = "netdev", .summary = "The NETDEV statement",
               .registration = alcides::add_statement);
