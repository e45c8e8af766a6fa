#include "core/machine/requests.hpp"

#include "core/machine/command_line.hpp"
#include "core/machine/listeners.hpp"

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <mutex>

namespace alcides::machine {
namespace {

constexpr size_t most_requests = 10'000;

struct Request {
    RequestTag tag;
    std::string line;
    uint32_t flags;
};

struct Call {
    const AlcModule* owner;
    AlcCallback callback;
    void* context;

    bool operator==(const Call&) const = default;
};

// Nothing logs under this mutex, since listeners take it.
std::mutex mutex;
std::condition_variable changed;
std::deque<Request> requests;
std::deque<Call> calls;
bool ending = false;

template <class Item> bool await(const std::deque<Item>& queue) {
    std::unique_lock lock{mutex};
    changed.wait(lock, [&] { return ending || !queue.empty(); });
    return !ending;
}

void run_requests() {
    while (await(requests)) {
        std::unique_lock lock{mutex};
        const Request next = std::move(requests.front());
        requests.pop_front();
        lock.unlock();

        current_request = next.tag;
        tell_finished(next.tag,
                      execute(next.line, {.place = "",
                                          .from_module = (next.flags & ALC_FROM_OPERATOR) == 0,
                                          .verbatim = (next.flags & ALC_VERBATIM) != 0,
                                          .echoed = (next.flags & ALC_UNECHOED) == 0}));
    }
}

// A call leaves the queue only under the command lock, so its module is still loaded.
void run_calls() {
    while (await(calls)) {
        const CommandLock turn;
        std::unique_lock lock{mutex};
        if (!calls.empty()) {
            const Call next = calls.front();
            calls.pop_front();
            lock.unlock();
            next.callback(next.context);
        }
    }
}

} // namespace

bool request(AlcModule* owner, const char* line, uint32_t flags, uint64_t number) {
    const std::scoped_lock lock{mutex};
    if (requests.size() == most_requests) {
        return false;
    }
    requests.push_back({{owner, number}, line, flags});
    changed.notify_all();
    return true;
}

void call_in_control(AlcModule* owner, AlcCallback callback, void* context) {
    const Call call{owner, callback, context};
    const std::scoped_lock lock{mutex};
    if (std::find(calls.begin(), calls.end(), call) == calls.end()) {
        calls.push_back(call);
        changed.notify_all();
    }
}

void withdraw_calls(const AlcModule& owner) {
    const std::scoped_lock lock{mutex};
    std::erase_if(calls, [&](const Call& call) { return call.owner == &owner; });
}

RequestService::RequestService() : commands_(run_requests), calls_(run_calls) {}

RequestService::~RequestService() {
    {
        const std::scoped_lock lock{mutex};
        ending = true;
        changed.notify_all();
    }
    commands_.join();
    calls_.join();
}

} // namespace alcides::machine
