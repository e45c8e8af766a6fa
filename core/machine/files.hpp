// Host files by descriptor.
#pragma once

#include <string>
#include <string_view>
#include <unistd.h>
#include <utility>

namespace alcides::machine {

class Descriptor {
public:
    Descriptor() = default;
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~Descriptor() {
        if (*this) {
            close(number_);
        }
    }

    explicit operator bool() const { return number_ >= 0; }
    [[nodiscard]] int get() const { return number_; }

private:
    int number_ = -1;
};

// Takes the flags of open(2). It does not wait for the other end of a FIFO.
Descriptor open_file(const std::string& path, int flags);

// False, with errno set, on failure.
bool write_all(int descriptor, std::string_view bytes);

bool file_exists(const std::string& path);

// "." for a name alone.
std::string folder_of(const std::string& path);

// Empty if it is not set.
std::string environment_variable(const char* name);

} // namespace alcides::machine
