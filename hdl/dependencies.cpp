#include "hdl/dependencies.hpp"

#include <algorithm>
#include <stdexcept>

namespace hdl {
namespace {

std::string describe(const Interface& interface) {
    return "version " + interface.version + " with size " + std::to_string(interface.size);
}

} // namespace

void Dependencies::offer(const Module& provider, Interface interface) {
    offers_.push_back({std::move(interface), &provider, {}});
}

const Module& Dependencies::require(const Module& user, const Interface& wanted) {
    std::string instead = "nothing offers it";
    for (auto offer = offers_.rbegin(); offer != offers_.rend(); ++offer) {
        if (offer->interface == wanted) {
            if (offer->provider != &user) {
                offer->users.push_back(&user);
            }
            return *offer->provider;
        }
        if (offer->interface.name == wanted.name) {
            instead = offer->provider->name + " offers " + describe(offer->interface) +
                      "; build the module again";
        }
    }
    throw std::runtime_error("it needs " + wanted.name + " " + describe(wanted) + ", but " +
                             instead);
}

bool Dependencies::is_offered(std::string_view name) const {
    return std::any_of(offers_.begin(), offers_.end(),
                       [&](const Offer& offer) { return offer.interface.name == name; });
}

void Dependencies::check_unused(const Module& provider) const {
    for (const Offer& offer : offers_) {
        if (offer.provider == &provider && !offer.users.empty()) {
            throw std::runtime_error(offer.users.front()->name + " depends on " + provider.name +
                                     " for " + offer.interface.name + "; unload that first");
        }
    }
}

void Dependencies::withdraw(const Module& module) {
    std::erase_if(offers_, [&](const Offer& offer) { return offer.provider == &module; });
    for (Offer& offer : offers_) {
        std::erase(offer.users, &module);
    }
}

} // namespace hdl
