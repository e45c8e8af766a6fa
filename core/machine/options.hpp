// The program's flags, which are those of Hercules.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace alcides::machine {

// How GUIs for Hercules 3 say --externalgui.
inline constexpr std::string_view external_gui_operand = "EXTERNALGUI";

struct Options {
    std::optional<std::string> configuration; // empty for none
    std::optional<std::string> script;        // empty for none
    std::string log_file;
    std::string module_path;
    std::vector<std::string> modules;
    std::vector<std::string> symbols; // NAME=VALUE
    std::vector<std::string> operands;
    bool daemon = false;
    bool help = false;
    bool version = false;
};

// Takes the files that no flag names from the environment.
Options parse_options(int count, char** words);

extern const char* const usage;

} // namespace alcides::machine
