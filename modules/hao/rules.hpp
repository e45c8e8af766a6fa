// The automatic operator's rules: a pattern for lines of the log, and the command to answer with.
#pragma once

namespace alcides::hao {

void register_rules();

} // namespace alcides::hao
