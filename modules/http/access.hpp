// Who is served. Whoever is, owns the machine.
#pragma once

#include "request.hpp"

#include <optional>

namespace alcides::http {

struct Access {
    std::string credentials; // "user:password", or empty if none are asked for
    std::string host;        // the name that the server listens under

    // `is_page` is for the web console's own files, which tell and change nothing, and which a
    // link on any site may therefore lead to.
    [[nodiscard]] std::optional<Response> refuse(const Request& request, bool is_page) const;
};

} // namespace alcides::http
