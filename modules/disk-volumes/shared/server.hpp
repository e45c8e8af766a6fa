// The shared-device server, and its statement SHRDPORT.
#pragma once

namespace alcides::disk::shared {

void add_server_command();
void stop_server();

} // namespace alcides::disk::shared
