#include "hdl/catalog.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>

namespace hdl {
namespace {

namespace fs = std::filesystem;

// The sorted stems of a folder's files with that extension.
std::vector<std::string> stems_in(const std::string& folder, std::string_view extension) {
    std::vector<std::string> stems;
    std::error_code error;
    for (const fs::directory_entry& file : fs::directory_iterator{folder, error}) {
        if (file.path().extension() == extension && file.is_regular_file(error)) {
            stems.push_back(file.path().stem());
        }
    }
    std::sort(stems.begin(), stems.end());
    return stems;
}

void add_if_file(std::vector<std::string>& files, const fs::path& path) {
    std::error_code error;
    if (fs::is_regular_file(path, error)) {
        files.push_back(fs::absolute(path).lexically_normal());
    }
}

} // namespace

std::string_view without_suffix(std::string_view name) {
    for (const std::string_view suffix : {".so", ".dll", ".la"}) {
        if (name.ends_with(suffix)) {
            return name.substr(0, name.size() - suffix.size());
        }
    }
    return name;
}

std::vector<std::string> Catalog::files_named(std::string_view name) const {
    const std::string file = std::string{without_suffix(name)} + ".so";
    std::vector<std::string> files;
    if (name.find('/') != std::string_view::npos) {
        add_if_file(files, name);
        add_if_file(files, file);
        return files;
    }
    for (const std::string& folder : folders_) {
        add_if_file(files, fs::path{folder} / file);
    }
    return files;
}

std::vector<std::string> Catalog::names() const {
    std::vector<std::string> names;
    for (const std::string& folder : folders_) {
        const std::vector<std::string> stems = stems_in(folder, ".so");
        names.insert(names.end(), stems.begin(), stems.end());
    }
    return names;
}

std::vector<Catalog::Entry> Catalog::entries(std::string_view key) const {
    const std::string start = std::string{key} + ' ';
    std::vector<Entry> entries;
    std::vector<std::string> seen;
    for (const std::string& folder : folders_) {
        for (const std::string& module : stems_in(folder, ".manifest")) {
            if (std::find(seen.begin(), seen.end(), module) != seen.end()) {
                continue;
            }
            seen.push_back(module);
            std::ifstream manifest{fs::path{folder} / (module + ".manifest")};
            for (std::string line; std::getline(manifest, line);) {
                if (line == key || line.starts_with(start)) {
                    entries.push_back({module, line.substr(std::min(start.size(), line.size()))});
                }
            }
        }
    }
    return entries;
}

} // namespace hdl
