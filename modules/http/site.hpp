// Takes each request to its route, or to a file of the web console.
#pragma once

#include "access.hpp"
#include "server.hpp"

namespace alcides::http {

Server::Handlers site_with(Access access);

} // namespace alcides::http
