// Notices reads of one unit after another, and has a thread of its own fetch the next ones.
#pragma once

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <thread>

namespace alcides::disk::compressed {

class ReadAhead {
public:
    ReadAhead(uint32_t units, std::function<void(uint32_t unit)> fetch)
        : units_(units), fetch_(std::move(fetch)) {}
    ReadAhead(const ReadAhead&) = delete;
    ReadAhead& operator=(const ReadAhead&) = delete;
    ~ReadAhead() { stop(); }

    void note_read(uint32_t unit);
    void stop();

private:
    void run();

    uint32_t units_;
    std::function<void(uint32_t)> fetch_;

    std::mutex mutex_;
    std::condition_variable wanted_;
    uint32_t last_read_ = 0;
    uint32_t run_length_ = 0;
    uint32_t next_ = 0;
    uint32_t end_ = 0;
    bool stopping_ = false;
    std::thread thread_;
};

} // namespace alcides::disk::compressed
