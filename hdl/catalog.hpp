// The modules on disk: NAME.so files in a list of folders, and the NAME.manifest files beside them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hdl {

class Catalog {
public:
    // From a line "key value" in a module's manifest.
    struct Entry {
        std::string module;
        std::string value;
    };

    // Earlier folders are searched first, and their manifests hide later ones of the same name.
    void set_folders(std::vector<std::string> folders) { folders_ = std::move(folders); }
    [[nodiscard]] const std::vector<std::string>& folders() const { return folders_; }

    // The files that a name may mean, best first. A name with a slash is a path, and not searched.
    [[nodiscard]] std::vector<std::string> files_named(std::string_view name) const;

    // Of all the modules in the folders.
    [[nodiscard]] std::vector<std::string> names() const;

    // By folder, and then by module. Manifests are read anew, so modules can be installed any time.
    [[nodiscard]] std::vector<Entry> entries(std::string_view key) const;

private:
    std::vector<std::string> folders_;
};

// The name without the suffix that a shared object has on some system.
std::string_view without_suffix(std::string_view name);

} // namespace hdl
