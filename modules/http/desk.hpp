// The machine as the server sees it. Its calls and callbacks are all on the event loop.
#pragma once

#include "status/snapshot.hpp"

#include <functional>

namespace alcides::http::desk {

// [section]
void open();
void close();

using Lines = std::vector<std::string>;

// As if the operator had typed it. `output` is what the command logged, without its echo.
void run(const std::string& line, std::function<void(bool succeeded, const Lines& output)> done,
         uint32_t more_flags = 0);

void inspect(std::function<void(const status::Snapshot&)> done);

// The latest lines of the log, or with 0 all that are kept.
Lines latest_lines(size_t count);

// Gets each batch of new lines, until `unfollow` with the same key.
void follow(const void* key, std::function<void(const Lines&)> follower);
void unfollow(const void* key);

} // namespace alcides::http::desk
