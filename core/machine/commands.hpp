// The stacks of statements, commands and utilities. All of this needs the command lock.
#pragma once

#include "core/machine/module.hpp"

#include <alcides/abi/commands.h>

#include <optional>
#include <vector>

namespace alcides::machine {

extern const AlcCommandTable command_table;

struct Handler {
    AlcModule* owner;
    std::string name; // in lower case
    std::string operands;
    std::string help;
    uint32_t flags;
    AlcResult (*run)(void* context, const AlcArguments* arguments);
    void* context;
};

// For the line's first word, or else for the longest prefix. Loads the module whose manifest names
// the word.
std::optional<Handler> find_handler(std::string_view line);
std::optional<Handler> find_utility(std::string_view name);

// The newest of each name, in alphabetical order.
std::vector<Handler> all_handlers();

// Fails with the nearest name that has one of the flags.
[[noreturn]] void fail_as_unknown(std::string_view what, std::string_view word, uint32_t flags);

AlcResult invoke(const Handler& handler, const AlcArguments& arguments);

// The line starts with the handler's name. A failure is thrown with that name before its cause.
void invoke(const Handler& handler, std::string_view line);

void withdraw_commands(const AlcModule& owner);

} // namespace alcides::machine
