#include "core/machine/module_commands.hpp"

#include "core/machine/command_line.hpp"
#include "core/machine/files.hpp"
#include "core/machine/inventory.hpp"
#include "core/machine/module_search.hpp"
#include "core/machine/modules.hpp"
#include "core/machine/syntax.hpp"
#include "core/machine/unsupported.hpp"
#include "hdl/catalog.hpp"

#include <alcides/commands.hpp>

namespace alcides::machine {
namespace {

constexpr size_t line_width = 88;
constexpr size_t most_names_in_brief = 12;

void modpath(const Arguments& arguments) {
    arguments.allow_at_most(1);
    if (!arguments.empty()) {
        set_module_path(PathSource::statement, arguments[0]);
    }
    for (const std::string& folder : module_folders()) {
        if (file_exists(folder)) {
            log("HHC51010I", "Modules are looked for in {}", folder);
        } else {
            log("HHC51011W", "{}", with_place("there is no module folder " + folder));
        }
    }
}

bool is_ours(std::string_view name) {
    const auto file = find_module_file(name);
    return file && is_for_alcides(*file);
}

void ldmod(const Arguments& arguments) {
    static_cast<void>(arguments.required(0, "the module"));
    for (const char* const name : arguments) {
        if (const AlcModule* const module = find_loaded(name)) {
            log("HHC51012I", "Module {} is loaded already", module->name);
        } else if (is_ours(name) || !note_if_unsupported(Word::module, hdl::without_suffix(name))) {
            const AlcModule& loaded = load_module(name);
            log("HHC51013I", "Module {} is loaded from {}", loaded.name, loaded.path);
        }
    }
}

AlcModule& loaded_module(std::string_view name) {
    if (AlcModule* const module = find_loaded(name)) {
        return *module;
    }
    std::vector<std::string> names;
    for (const auto& module : loaded_modules()) {
        names.push_back(module->name);
    }
    fail("no module '{}' is loaded{}", name, suggestion(name, names));
}

void rmmod(const Arguments& arguments) {
    static_cast<void>(arguments.required(0, "the module"));
    for (const char* const word : arguments) {
        if (find_loaded(word) == nullptr && is_ours(word)) {
            log("HHC51015I", "Module {} is not loaded", word);
            continue;
        }
        AlcModule& module = loaded_module(word);
        const std::string name = module.name;
        unload_module(module);
        log("HHC51014I", "Module {} is unloaded", name);
    }
}

void swapmod(const Arguments& arguments) {
    arguments.allow_at_most(2);
    AlcModule& old = loaded_module(arguments.required(0, "the module"));
    std::string path = old.path;
    if (arguments.size() == 2) {
        const auto file = find_module_file(arguments[1]);
        if (!file) {
            fail_as_missing(arguments[1]);
        }
        path = *file;
    }
    log("HHC51016I", "Module {} is replaced from {}", replace_module(old, path).name, path);
}

void log_list(std::string_view title, const std::vector<std::string>& names, bool in_full) {
    if (names.size() > most_names_in_brief && !in_full) {
        log("HHC51021I", "    {}: {} in all", title, names.size());
        return;
    }
    for (size_t next = 0; next < names.size();) {
        std::string line = fmt::format("    {}:", title);
        do {
            line += ' ' + names[next++];
        } while (next < names.size() && line.size() + names[next].size() < line_width);
        log("HHC51021I", "{}", line);
    }
}

void describe(const AlcModule& module, bool in_full) {
    constexpr std::string_view titles[] = {"commands",     "utilities", "device types",
                                           "instructions", "symbols",   "uses symbols"};
    std::vector<std::string> names[std::size(titles)];
    std::vector<std::string> overrides;
    for (const Item& item : inventory()) {
        if (item.owner != &module) {
            continue;
        }
        names[static_cast<size_t>(item.kind)].push_back(item.name);
        if (const Item* const covered = covered_by(item)) {
            overrides.push_back(fmt::format("{}({})", covered->name, covered->owner->name));
        }
    }
    log("HHC51020I", "{} {}: {}", module.name, text_or_empty(module.descriptor.version),
        text_or_empty(module.descriptor.summary));
    if (in_full && !module.path.empty()) {
        log("HHC51021I", "    file: {}", module.path);
    }
    for (size_t kind = 0; kind < std::size(titles); ++kind) {
        log_list(titles[kind], names[kind], in_full);
    }
    log_list("overrides", overrides, in_full);
}

void lsmod(const Arguments& arguments) {
    arguments.allow_at_most(1);
    if (arguments.empty() || same_word(arguments[0], "all")) {
        for (const auto& module : loaded_modules()) {
            describe(*module, !arguments.empty());
        }
    } else {
        describe(loaded_module(arguments[0]), true);
    }
}

void lsdep(const Arguments& arguments) {
    arguments.allow_at_most(0);
    for (const auto& [interface, provider, users] : dependencies().offers()) {
        log("HHC51022I", "{} version {} size {}, offered by {}", interface.name, interface.version,
            interface.size, provider->name);
        std::vector<std::string> names;
        names.reserve(users.size());
        for (const hdl::Module* const user : users) {
            names.push_back(user->name);
        }
        log_list("required by", names, true);
    }
}

constexpr Command commands[] = {
    {"modpath", as_statement, modpath, "[FOLDER[:FOLDER...]]",
     "Name folders to look for modules in\n"
     "They come after those of -p, and before HERCULES_LIB and the program's own."},
    {"ldmod", as_statement, ldmod, "MODULE...",
     "Load modules\nA name with a slash in it is a path; any other is looked for along MODPATH."},
    {"rmmod", as_statement, rmmod, "MODULE...",
     "Unload modules\nIt is refused while a device or another module depends on one."},
    {"swapmod", as_command, swapmod, "MODULE [FILE]",
     "Replace a module by a new build, and carry its state and its devices across\n"
     "Without FILE, the new build is where the old one came from."},
    {"lsmod", as_command, lsmod, "[MODULE | all]",
     "List modules, with what they provide, override and use"},
    {"lsdep", as_command, lsdep, "", "List what modules offer each other, and who requires it"},
};

} // namespace

void add_module_commands() { add_commands(commands); }

} // namespace alcides::machine
