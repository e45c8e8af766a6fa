// sh and SHCMDOPT: who may run programs on the host.
#pragma once

#include <string_view>

namespace alcides::machine {

// Fails if a guest may be behind the running command, and the command would run code on the host.
void check_host_access(std::string_view command, std::string_view line);

void add_shell_commands();

} // namespace alcides::machine
