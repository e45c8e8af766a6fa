// The statements and commands of devices.
#pragma once

namespace alcides::channel {

void add_device_commands();

} // namespace alcides::channel
