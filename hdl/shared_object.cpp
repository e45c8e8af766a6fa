#include "hdl/shared_object.hpp"

#include <boost/dll/shared_library.hpp>

#include <cstring>
#include <fstream>
#include <link.h>
#include <sys/stat.h>

namespace hdl {
namespace {

namespace fs = std::filesystem;

constexpr uintmax_t largest_object = uintmax_t{1} << 30;

// The system's loader knows an object by the name that it was opened with before it looks at the
// file, so a rebuilt file needs a spelling of its path that is not in use.
std::string unused_spelling(const fs::path& path) {
    std::string folder = path.parent_path().string() + "/";
    const std::string file = path.filename().string();
    const auto has_name = [](dl_phdr_info* object, size_t /*size*/, void* name) {
        return *static_cast<std::string*>(name) == object->dlpi_name ? 1 : 0;
    };
    for (;; folder += "./") {
        std::string spelling = folder + file;
        if (dl_iterate_phdr(has_name, &spelling) == 0) {
            return spelling;
        }
    }
}

std::pair<uint64_t, uint64_t> identity_of(const std::string& path) {
    struct stat file {};
    stat(path.c_str(), &file);
    return {file.st_dev, file.st_ino};
}

} // namespace

ObjectFile::ObjectFile(const std::string& path) {
    std::error_code error;
    const uintmax_t size = fs::file_size(path, error);
    std::ifstream file{path, std::ios::binary};
    if (error || !file) {
        throw std::runtime_error(path + " cannot be read: " + std::strerror(errno));
    }
    ElfW(Ehdr) header{};
    file.read(reinterpret_cast<char*>(&header), sizeof header);
    if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 || header.e_type != ET_DYN ||
        size > largest_object) {
        throw std::runtime_error(path + " is no module: it is not a shared object");
    }
    // Mapping a file that has lost its end would crash the program.
    if (header.e_shoff > size ||
        size - header.e_shoff < size_t{header.e_shnum} * header.e_shentsize) {
        throw std::runtime_error(path + " is cut short; build or copy it again");
    }
    bytes_.resize(size);
    file.seekg(0).read(bytes_.data(), static_cast<std::streamsize>(size));
}

bool ObjectFile::mentions(std::string_view symbol) const {
    return bytes_.find(std::string{symbol} + '\0') != std::string::npos;
}

SharedObject::SharedObject(const std::string& path)
    : loaded_as_(unused_spelling(fs::absolute(path))), file_identity_(identity_of(path)),
      library_(std::make_unique<boost::dll::shared_library>()) {
    std::error_code error;
    library_->load(loaded_as_, boost::dll::load_mode::rtld_now, error);
    if (error) {
        const char* const cause = dlerror();
        throw std::runtime_error(cause != nullptr ? cause : path + ": " + error.message());
    }
}

SharedObject::~SharedObject() = default;

const void* SharedObject::symbol(const char* name) const {
    return library_->has(name) ? &library_->get<const char>(name) : nullptr;
}

bool SharedObject::is_from(const std::string& path) const {
    return identity_of(path) == file_identity_;
}

bool SharedObject::close() {
    library_->unload();
    return unused_spelling(loaded_as_) == loaded_as_;
}

std::string program_path() { return fs::read_symlink("/proc/self/exe"); }

} // namespace hdl
