// A file that is written from start to end, and gets its name only when it is complete.
#pragma once

#include "disk/file.hpp"

namespace alcides::disk {

class NewFile {
public:
    NewFile(const std::string& path, bool replace);
    NewFile(const NewFile&) = delete;
    NewFile& operator=(const NewFile&) = delete;
    ~NewFile();

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] uint64_t size() const { return written_ + pending_.size(); }

    void append(ConstBytes bytes);
    void append_zeros(size_t count);

    // For going back to what was appended.
    const File& file();

    // `durable` waits for the host's disk, as replacing a file always does.
    void commit(bool durable = false);

private:
    void flush();

    std::string path_;
    bool replace_;
    File file_;
    Buffer pending_;
    uint64_t written_ = 0;
    bool committed_ = false;
};

} // namespace alcides::disk
