// The messages that rules and scripts wait for, in the form that Hercules 3 gave them.
#pragma once

namespace alcides::hao {

void register_message_ids();

} // namespace alcides::hao
