// Where modules are looked for, and what their manifests say.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace alcides::machine {

// In the order of the search. The folder of the program's own modules comes last.
enum class PathSource : uint8_t { flag, statement, environment };

// A list of folders with colons between them.
void set_module_path(PathSource source, std::string_view folders);
const std::vector<std::string>& module_folders();

// False only for a sound shared object that is no module of ours.
bool is_for_alcides(const std::string& file);

// The file for a module's name, alias or path. Of several, the first that is made for Alcides.
std::optional<std::string> find_module_file(std::string_view name);
[[noreturn]] void fail_as_missing(std::string_view name);

// The module whose manifest has the line "key value", in any letter case.
std::optional<std::string> module_listing(std::string_view key, std::string_view value);

// The values of all such lines.
std::vector<std::string> listed(std::string_view key);

std::vector<std::string> default_modules();

// The installed folder `lib`, `share` or the like, whatever the prefix is.
std::string installed_folder(std::string_view name);

} // namespace alcides::machine
