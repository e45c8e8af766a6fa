// The line-mode console, which the Hardware Management Console calls Operating System Messages.
#pragma once

#include "sccb.hpp"

namespace alcides::sclp {

// Logs the lines of a message data block.
Response show_message(ByteView data);

void add_line_console_commands();

} // namespace alcides::sclp
