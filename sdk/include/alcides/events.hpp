// Watches and timers on the event loop. Each ends with its object, which its own callback may
// destroy as its last act.
#pragma once

#include <alcides/abi/events.h>
#include <alcides/failure.hpp>

#include <chrono>
#include <functional>

namespace alcides {

namespace detail {

template <class Action> void run_callback(Action&& action) {
    if (guarded(action) != ALC_OK) {
        host->messages->write("HHC50090E", host->messages->last_failure());
    }
}

} // namespace detail

class Watch {
public:
    Watch(int descriptor, uint32_t interest, std::function<void(uint32_t ready)> callback)
        : callback_(std::move(callback)),
          event_(host->events->watch(self, descriptor, interest, enter, this)) {
        check(event_ != nullptr ? ALC_OK : ALC_FAILED);
    }
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch() { host->events->cancel(event_); }

    void set_interest(uint32_t interest) { host->events->set_interest(event_, interest); }

private:
    static void enter(void* watch, uint32_t ready) {
        detail::run_callback([&] { static_cast<Watch*>(watch)->callback_(ready); });
    }

    std::function<void(uint32_t)> callback_;
    AlcEvent* event_;
};

class Timer {
public:
    explicit Timer(std::function<void()> callback)
        : callback_(std::move(callback)), event_(host->events->timer(self, enter, this)) {}
    Timer(const Timer&) = delete;
    Timer& operator=(const Timer&) = delete;
    ~Timer() { host->events->cancel(event_); }

    void arm(std::chrono::nanoseconds delay) {
        host->events->arm(event_, static_cast<uint64_t>(delay.count()));
    }

private:
    static void enter(void* timer) { detail::run_callback(static_cast<Timer*>(timer)->callback_); }

    std::function<void()> callback_;
    AlcEvent* event_;
};

// Runs `action` on the loop's thread, waits for it, and passes on what it throws.
inline void on_event_loop(const std::function<void()>& action) {
    std::exception_ptr thrown;
    std::function<void()> attempt = [&] {
        try {
            action();
        } catch (...) {
            thrown = std::current_exception();
        }
    };
    host->events->call([](void* work) { (*static_cast<std::function<void()>*>(work))(); },
                       &attempt);
    if (thrown) {
        std::rethrow_exception(thrown);
    }
}

} // namespace alcides
