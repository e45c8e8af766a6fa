#include "disk/compressed/read_ahead.hpp"

#include "disk/compressed/cache.hpp"

#include <alcides/failure.hpp>

namespace alcides::disk::compressed {

void ReadAhead::note_read(uint32_t unit) {
    constexpr uint32_t convincing_run = 2;

    const std::scoped_lock lock{mutex_};
    if (unit == last_read_) {
        return;
    }
    run_length_ = unit == last_read_ + 1 ? run_length_ + 1 : 0;
    last_read_ = unit;
    const auto distance = static_cast<uint32_t>(tuning.read_ahead);
    if (run_length_ < convincing_run || distance == 0 || stopping_) {
        next_ = end_ = 0;
        return;
    }

    // The very next unit is left to a reader that has caught up: both would only do it twice.
    next_ = std::max(next_, unit + std::min(distance, 2U));
    end_ = std::min(units_, unit + 1 + distance);
    if (!thread_.joinable()) {
        thread_ = std::thread{&ReadAhead::run, this};
    }
    wanted_.notify_one();
}

void ReadAhead::run() {
    std::unique_lock lock{mutex_};
    for (;;) {
        wanted_.wait(lock, [&] { return next_ < end_ || stopping_; });
        if (stopping_) {
            return;
        }
        const uint32_t unit = next_++;
        lock.unlock();
        guarded([&] { fetch_(unit); }); // a failure is met again if the unit is really read
        lock.lock();
    }
}

void ReadAhead::stop() {
    {
        const std::scoped_lock lock{mutex_};
        stopping_ = true;
    }
    wanted_.notify_one();
    if (thread_.joinable()) {
        thread_.join();
    }
}

} // namespace alcides::disk::compressed
