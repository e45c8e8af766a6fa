#include "telnet_console.hpp"

#include <alcides/module.hpp>

namespace alcides::terminal {
namespace {

void add_consoles() {
    add_device_type<TelnetConsole>("1052", "CON");
    add_device_type<TelnetConsole>("3215", "CON");
}

} // namespace

ALCIDES_MODULE(.name = "hdt3215", .summary = "1052 and 3215 consoles over telnet",
               .dependency = require_console_port, .resolver = resolve_console_port,
               .device = add_consoles);

} // namespace alcides::terminal
