// The request to end, which whatever waits must heed.
#pragma once

#include <chrono>

namespace alcides::machine {

// Makes SIGTERM, SIGINT and SIGHUP requests. A second SIGINT ends the process at once.
void shut_down_on_signals();

// From any thread, or a signal handler.
void request_shutdown();
bool shutdown_requested();
void wait_for_shutdown();

// These return false as soon as shutdown is requested.
bool sleep_for(std::chrono::nanoseconds time);
bool wait_until_readable(int descriptor);

} // namespace alcides::machine
