// Trying a configuration out without a trace, whatever its modules do.
#pragma once

#include <string_view>

namespace alcides::machine {

// From now on the system refuses to let this process change a file, open a port or start a program.
void begin_dry_run();

// Whether the text tells of such a refusal.
bool is_about_dry_run(std::string_view text);

} // namespace alcides::machine
