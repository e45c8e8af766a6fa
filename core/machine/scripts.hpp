// The threads that feed lines to the machine: scripts, the console, and what modules submit.
#pragma once

#include <cstdint>
#include <string>

namespace alcides::machine {

// [any]
void submit(const char* line);

// Opens the file now. It runs on a thread of its own, once the machine has started.
void start_script(const std::string& path);

// What becomes of standard input.
enum class Console : uint8_t {
    none,
    commands,
    ends_machine, // commands, whose end shuts the machine down once the scripts are done
};

// Lets all of them run, until shutdown is requested.
void serve_until_shutdown(Console kind);

void add_script_commands();

} // namespace alcides::machine
