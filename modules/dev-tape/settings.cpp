#include "settings.hpp"

#include <alcides/commands.hpp>
#include <alcides/module.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <climits>
#include <functional>
#include <mutex>

namespace alcides::tape::settings {
namespace {

struct Folder {
    std::string path; // real, and ending in a slash
    bool allowed;
};

std::atomic<bool> autoinit = true;
std::atomic<bool> reinit = true;
std::atomic<uint64_t> scsi_seconds = 0;

const bool* sense_id_setting = nullptr;

std::mutex folders_mutex;
std::vector<Folder> folders;

std::optional<std::string> real_path(const std::string& path) {
    std::array<char, PATH_MAX> real{};
    return realpath(path.c_str(), real.data()) != nullptr ? std::optional<std::string>{real.data()}
                                                          : std::nullopt;
}

// With a slash after it, only a folder has a real path.
std::string real_folder(std::string_view name) {
    const auto path = real_path(std::string{name} + "/");
    if (name.empty() || !path) {
        fail("'{}' is no folder", name);
    }
    return path->ends_with('/') ? *path : *path + "/";
}

// The first folder allowed is the one that names are relative to.
std::vector<Folder> folders_in_force() {
    const std::scoped_lock lock(folders_mutex);
    std::vector<Folder> list = folders;
    if (!list.empty() && std::none_of(list.begin(), list.end(), std::mem_fn(&Folder::allowed))) {
        list.push_back({real_folder("."), true});
    }
    return list;
}

void set_switch(const Arguments& arguments, std::atomic<bool>& value, const char* name,
                std::initializer_list<std::string_view> on_and_off) {
    arguments.allow_at_most(1);
    if (arguments.empty()) {
        log("HHC02203I", "{:<14}: {}", name, on_and_off.begin()[value ? 0 : 1]);
    } else {
        value = choose("setting", arguments[0], on_and_off) % 2 == 0;
    }
}

void autoinit_statement(const Arguments& arguments) {
    set_switch(arguments, autoinit, "autoinit", {"on", "off"});
}

void reinit_statement(const Arguments& arguments) {
    set_switch(arguments, reinit, "mounted_tape_reinit",
               {"allow", "disallow", "enable", "disable"});
}

void scsimount_statement(const Arguments& arguments) {
    constexpr uint64_t usual_seconds = 5;
    arguments.allow_at_most(1);
    if (arguments.empty()) {
        log("HHC02203I", "{:<14}: {}", "scsimount", scsi_seconds.load());
    } else if (to_number(arguments[0])) {
        scsi_seconds = decimal("the interval", arguments[0], 0, 99);
    } else {
        scsi_seconds = usual_seconds * choose("setting", arguments[0], {"no", "yes"});
    }
}

void list_folders() {
    const std::vector<Folder> list = folders_in_force();
    for (const Folder& folder : list) {
        log("HHC55010I", "{}{}", folder.allowed ? '+' : '-', folder.path);
    }
    if (list.empty()) {
        log("HHC55010I", "guests may not mount tapes");
    }
}

void automount_statement(const Arguments& arguments) {
    if (arguments.empty() || same_word(arguments[0], "list")) {
        list_folders();
        return;
    }
    const bool deleting = same_word(arguments[0], "del");
    const size_t operand = deleting || same_word(arguments[0], "add") ? 1 : 0;
    arguments.allow_at_most(operand + 1);
    std::string_view name = arguments.required(operand, "the folder");
    const bool allowed = !name.starts_with('-');
    if (!allowed || name.starts_with('+')) {
        name.remove_prefix(1);
    }
    const std::string path = real_folder(name);

    const std::scoped_lock lock(folders_mutex);
    const auto known = std::find_if(folders.begin(), folders.end(),
                                    [&](const Folder& folder) { return folder.path == path; });
    if (known == folders.end()) {
        if (deleting) {
            fail("{} is not in the list", path);
        }
        folders.push_back({path, allowed});
    } else if (deleting) {
        folders.erase(known);
    } else {
        known->allowed = allowed;
    }
}

constexpr std::array statements{
    Command{"autoinit", as_statement, autoinit_statement, "[on | off]",
            "Choose whether mounting a missing tape file creates it"},
    Command{"automount", as_statement, automount_statement, "[add | del] [+ | -]FOLDER | list",
            "Allow (+) or forbid (-) a folder for the tapes that guests mount themselves"},
    Command{"mounted_tape_reinit", as_statement, reinit_statement, "[allow | disallow]",
            "Choose whether devinit may replace a mounted tape"},
    Command{"scsimount", as_statement, scsimount_statement, "[no | yes | SECONDS]",
            "Watch empty SCSI drives for a tape"},
    Command{"auto_scsi_mount", as_statement, scsimount_statement, "[no | yes | SECONDS]",
            "The same as scsimount"},
};

} // namespace

void add_statements() { add_commands(statements); }

void find_symbols() { sense_id_setting = find_symbol<bool>("legacysenseid"); }

bool legacy_sense_id() { return sense_id_setting != nullptr && *sense_id_setting; }

bool creates_missing_tapes() { return autoinit; }

bool replaces_mounted_tapes() { return reinit; }

std::chrono::seconds scsi_interval() { return std::chrono::seconds{scsi_seconds.load()}; }

bool allows_automount() {
    const std::scoped_lock lock(folders_mutex);
    return !folders.empty();
}

std::string automount_path(const std::string& name) {
    const std::vector<Folder> list = folders_in_force();
    const auto home = std::find_if(list.begin(), list.end(), std::mem_fn(&Folder::allowed));
    if (home == list.end()) {
        fail("no AUTOMOUNT folder is defined");
    }
    const auto path = real_path(name.starts_with('/') ? name : home->path + name);
    if (!path) {
        fail("{}: {}", name, std::strerror(errno));
    }
    const auto lies_in = [&](bool allowed) {
        return std::any_of(list.begin(), list.end(), [&](const Folder& folder) {
            return folder.allowed == allowed && path->starts_with(folder.path);
        });
    };
    if (!lies_in(true) || lies_in(false)) {
        fail("{} is outside the AUTOMOUNT folders", *path);
    }
    return *path;
}

} // namespace alcides::tape::settings
