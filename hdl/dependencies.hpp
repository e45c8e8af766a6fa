// What modules offer each other, and who relies on it. Failures are std::runtime_error.
#pragma once

#include "hdl/module.hpp"

#include <string_view>
#include <vector>

namespace hdl {

struct Interface {
    std::string name;
    std::string version;
    size_t size = 0;

    bool operator==(const Interface&) const = default;
};

class Dependencies {
public:
    struct Offer {
        Interface interface;
        const Module* provider;
        std::vector<const Module*> users;
    };

    void offer(const Module& provider, Interface interface);

    // Ties the user to the newest provider of just this version and size, and returns that one.
    const Module& require(const Module& user, const Interface& wanted);

    [[nodiscard]] bool is_offered(std::string_view name) const;

    // Fails, saying who, if another module relies on this one.
    void check_unused(const Module& provider) const;

    void withdraw(const Module& module);

    [[nodiscard]] const std::vector<Offer>& offers() const { return offers_; }

private:
    std::vector<Offer> offers_;
};

} // namespace hdl
