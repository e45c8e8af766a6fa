// A host file whose every failure names it.
#pragma once

#include "disk/shape.hpp"

namespace alcides::disk {

class File {
public:
    enum class Mode : uint8_t { read, update, replace };

    File(std::string path, Mode mode);
    File(File&& other) noexcept;
    File& operator=(File&& other) noexcept;
    File(const File&) = delete;
    File& operator=(const File&) = delete;
    ~File();

    static bool exists(const std::string& path);
    static bool may_write(const std::string& path);
    static void remove(const std::string& path);
    static void rename(const std::string& from, const std::string& to);

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] bool writable() const { return writable_; }
    [[nodiscard]] uint64_t size() const;
    [[nodiscard]] bool same_as(const std::string& path) const;

    // Keeps writers away, and readers that lock if this is a writer. A size of 0 means all.
    void lock(uint64_t offset = 0, uint64_t size = 0) const;
    void unlock() const;

    // False if it may not block and the host does not have all the bytes in memory.
    bool read(uint64_t offset, Bytes bytes, bool may_block = true) const;
    void write(uint64_t offset, ConstBytes bytes) const;
    void resize(uint64_t size) const;

    // Waits until what was written would survive a power cut.
    void sync() const;
    // The same for the file's name.
    void sync_folder() const;

private:
    [[noreturn]] void fail_to(std::string_view action) const;

    std::string path_;
    int descriptor_;
    bool writable_;
};

// `name`, with a character in place of the last before its extension. Volumes of several files
// and shadow files are numbered so.
std::string numbered_name(std::string name, char number);

} // namespace alcides::disk
