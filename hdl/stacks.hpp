// Named stacks of what modules register. The newest wins, and modules may leave in any order.
#pragma once

#include "hdl/module.hpp"

#include <map>
#include <string_view>
#include <vector>

namespace hdl {

template <class Value> class Stacks {
public:
    struct Layer {
        const Module* owner;
        Value value;
    };

    void push(const std::string& name, const Module& owner, Value value) {
        stacks_[name].push_back({&owner, std::move(value)});
    }

    [[nodiscard]] const Layer* top(std::string_view name) const {
        const auto found = stacks_.find(name);
        return found != stacks_.end() ? &found->second.back() : nullptr;
    }

    // Null if the owner's own is the lowest, or is not there.
    [[nodiscard]] const Layer* beneath(std::string_view name, const Module& owner) const {
        const auto found = stacks_.find(name);
        if (found == stacks_.end()) {
            return nullptr;
        }
        const Layer* below = nullptr;
        for (const Layer& layer : found->second) {
            if (layer.owner == &owner) {
                return below;
            }
            below = &layer;
        }
        return nullptr;
    }

    void withdraw(const Module& owner) {
        for (auto& [name, stack] : stacks_) {
            std::erase_if(stack, [&](const Layer& layer) { return layer.owner == &owner; });
        }
        std::erase_if(stacks_, [](const auto& named) { return named.second.empty(); });
    }

    // Pairs of a name and its layers, oldest first, of which there is at least one.
    [[nodiscard]] auto begin() const { return stacks_.begin(); }
    [[nodiscard]] auto end() const { return stacks_.end(); }

private:
    std::map<std::string, std::vector<Layer>, std::less<>> stacks_;
};

} // namespace hdl
