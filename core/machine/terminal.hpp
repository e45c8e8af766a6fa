// Who has the terminal: the kernel's own command reader, or a module.
#pragma once

#include <alcides/abi/base.h>

namespace alcides::machine {

// As in AlcOperationsTable.
AlcResult take_terminal(AlcModule* owner, bool with_log);
void release_terminal(AlcModule* owner);

bool terminal_is_taken();
bool log_is_on_panel();

// Waits until no module has it, and keeps it for good. False if shutdown comes first.
bool take_terminal_for_commands();

} // namespace alcides::machine
