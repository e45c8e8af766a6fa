#include "core/cpu/alarms.hpp"

#include "core/cpu/clocks.hpp"
#include "core/cpu/configuration.hpp"

#include <condition_variable>
#include <mutex>
#include <thread>

namespace alcides::cpu {
namespace {

std::mutex mutex;
std::condition_variable changed;
std::thread thread;
bool ending = false;

// When the thread means to wake; the latest time of all while it is deciding that.
std::atomic<uint64_t> planned = UINT64_MAX;

uint64_t ring_those_due(uint64_t now) {
    uint64_t next = UINT64_MAX;
    for (Processor* const cpu : allocated()) {
        uint64_t alarm = cpu->timers.alarm;
        if (alarm <= now && cpu->timers.alarm.compare_exchange_strong(alarm, UINT64_MAX)) {
            cpu->call(attention::timers);
        } else {
            next = std::min(next, alarm);
        }
    }
    return next;
}

void keep_time() {
    pthread_setname_np(pthread_self(), "alarms");
    std::unique_lock lock{mutex};
    while (!ending) {
        planned = UINT64_MAX;
        const uint64_t now = host_time();
        const uint64_t next = ring_those_due(now);
        planned = next;
        if (next == UINT64_MAX) {
            changed.wait(lock);
        } else if (next > now) {
            changed.wait_for(lock, std::chrono::nanoseconds{(next - now) * 125 / 512 + 1});
        }
    }
}

} // namespace

void start_alarms() { thread = std::thread{keep_time}; }

void stop_alarms() {
    {
        const std::scoped_lock lock{mutex};
        ending = true;
    }
    changed.notify_one();
    thread.join();
}

void set_alarm(Processor& cpu, uint64_t time) {
    cpu.timers.alarm = time;
    if (time < planned) {
        { const std::scoped_lock wait_until_it_sleeps{mutex}; }
        changed.notify_one();
    }
}

} // namespace alcides::cpu
