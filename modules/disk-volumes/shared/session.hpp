// One client of the shared-device server, with one device.
#pragma once

#include "link.hpp"

namespace alcides::disk::shared {

// Answers requests until the client leaves or the link is interrupted.
void serve(const Link& link, const std::string& peer);

} // namespace alcides::disk::shared
