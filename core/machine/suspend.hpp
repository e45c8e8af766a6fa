// suspend and resume: the whole machine in a file.
#pragma once

namespace alcides::machine {

void add_suspend_commands();

} // namespace alcides::machine
