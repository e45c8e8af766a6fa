#include "core/machine/files.hpp"

#include <alcides/messages.hpp>

#include <fcntl.h>
#include <poll.h>

namespace alcides::machine {

namespace {

// Before anything else opens a file, which would become the log or the console by taking the number
// of a standard descriptor that the caller has closed.
[[gnu::constructor(101)]] void fill_standard_descriptors() {
    int descriptor = 0;
    do {
        descriptor = open("/dev/null", O_RDWR);
    } while (descriptor >= 0 && descriptor <= STDERR_FILENO);
    close(descriptor);
}

} // namespace

Descriptor open_file(const std::string& path, int flags) {
    constexpr mode_t as_umask_allows = 0666;
    Descriptor file{open(path.c_str(), flags | O_CLOEXEC | O_NONBLOCK, as_umask_allows)};
    if (!file) {
        fail("cannot open {}: {}", path, std::strerror(errno));
    }
    return file;
}

bool write_all(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = write(descriptor, bytes.data(), bytes.size());
        if (written >= 0) {
            bytes.remove_prefix(static_cast<size_t>(written));
        } else if (errno == EAGAIN) {
            pollfd room{descriptor, POLLOUT, 0};
            poll(&room, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

bool file_exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

std::string folder_of(const std::string& path) {
    const size_t slash = path.rfind('/');
    return slash == std::string::npos ? "." : path.substr(0, slash == 0 ? 1 : slash);
}

std::string environment_variable(const char* name) {
    const char* const value = std::getenv(name);
    return value != nullptr ? value : "";
}

} // namespace alcides::machine
