// Code in memory. Failures are std::runtime_error.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace boost::dll {
class shared_library;
}

namespace hdl {

// A look at a file that runs none of its code. Fails unless it is a whole shared object.
class ObjectFile {
public:
    explicit ObjectFile(const std::string& path);

    // False only if the file cannot export the symbol.
    [[nodiscard]] bool mentions(std::string_view symbol) const;

private:
    std::string bytes_;
};

class SharedObject {
public:
    // Loads the file as it is now, even while an older file of that name is in memory.
    explicit SharedObject(const std::string& path);
    SharedObject(const SharedObject&) = delete;
    SharedObject& operator=(const SharedObject&) = delete;
    ~SharedObject();

    // Null if there is none.
    [[nodiscard]] const void* symbol(const char* name) const;

    // Whether the path still names the file that was loaded, and not a new one in its place.
    [[nodiscard]] bool is_from(const std::string& path) const;

    // False if the code stays in memory all the same.
    bool close();

private:
    std::string loaded_as_;
    std::pair<uint64_t, uint64_t> file_identity_;
    std::unique_ptr<boost::dll::shared_library> library_;
};

std::string program_path();

} // namespace hdl
