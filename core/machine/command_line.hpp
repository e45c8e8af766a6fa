// Running lines, one at a time, whichever thread they come from.
#pragma once

#include <string>
#include <string_view>

namespace alcides::machine {

// Where a line comes from.
struct Origin {
    std::string place;         // "file:line", or empty
    unsigned script_depth = 0; // how many scripts it is inside
    bool from_module = false;  // it was submitted, so a guest may be behind it
    bool verbatim = false;     // no symbol is substituted, and no separator splits it
    bool echoed = true;
};

// While this lives no other command runs. It does not nest.
class CommandLock {
public:
    explicit CommandLock(Origin origin = {});
    CommandLock(const CommandLock&) = delete;
    CommandLock& operator=(const CommandLock&) = delete;
    ~CommandLock();

private:
    Origin origin_;
};

// For a running command: while this lives, others may run.
class Unlocked {
public:
    Unlocked();
    Unlocked(const Unlocked&) = delete;
    Unlocked& operator=(const Unlocked&) = delete;
    ~Unlocked();

private:
    const Origin* origin_;
};

// Of the running command.
const Origin& current_origin();

// The text behind the running command's file and line, if it has them.
std::string with_place(std::string_view text);

// A file that a line names: in the current folder, or else beside the file that the line is in.
std::string locate_file(std::string_view name);

// Echoes the line and runs it. A failure is logged, and makes this false.
bool execute(std::string_view line, const Origin& origin);

void add_command_line_commands();

} // namespace alcides::machine
