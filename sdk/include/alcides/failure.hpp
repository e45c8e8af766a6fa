// Failures are exceptions inside a module, and results at its boundary.
#pragma once

#include <alcides/abi/messages.h>
#include <alcides/host.hpp>

#include <cstring>
#include <exception>

namespace alcides {

// Says what failed and what to do about it. Whoever catches it adds where.
class Error : public std::exception {
public:
    explicit Error(const char* cause) { std::strncpy(cause_, cause, sizeof cause_ - 1); }
    [[nodiscard]] const char* what() const noexcept override { return cause_; }

private:
    // Not a std::string, which would weigh on every file of instructions.
    char cause_[1024]{};
};

inline void check(AlcResult result) {
    if (result == ALC_FAILED) {
        throw Error(host->messages->last_failure());
    }
}

// Runs `action` where no exception may pass.
template <class Action> AlcResult guarded(Action&& action) noexcept {
    try {
        action();
        return ALC_OK;
    } catch (const std::exception& error) {
        return host->messages->fail(error.what());
    } catch (...) {
        return host->messages->fail("it threw something that is no std::exception");
    }
}

} // namespace alcides
