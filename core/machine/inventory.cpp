#include "core/machine/inventory.hpp"

#include <alcides/words.hpp>

#include <algorithm>

namespace alcides::machine {
namespace {

std::vector<Item> items;

bool same_place(const Item& a, const Item& b) {
    if (a.kind != b.kind) {
        return false;
    }
    if (a.kind == Kind::instruction) {
        return a.opcode == b.opcode && (a.architectures & b.architectures) != 0;
    }
    return a.name == b.name;
}

} // namespace

const std::vector<Item>& inventory() { return items; }

void record(Item item) {
    const auto repeats = [&](const Item& old) {
        return old.owner == item.owner && same_place(old, item);
    };
    // Resolvers run many times.
    if (item.kind != Kind::symbol_use || std::none_of(items.begin(), items.end(), repeats)) {
        items.push_back(std::move(item));
    }
}

void withdraw_items(const AlcModule& owner) {
    std::erase_if(items, [&](const Item& item) { return item.owner == &owner; });
}

const Item* covered_by(const Item& item) {
    for (const Item* older = &item; item.kind != Kind::symbol_use && older != items.data();) {
        --older;
        if (older->owner != item.owner && same_place(*older, item)) {
            return older;
        }
    }
    return nullptr;
}

bool is_provided(Kind kind, std::string_view name) {
    return std::any_of(items.begin(), items.end(), [&](const Item& item) {
        return item.kind == kind && same_word(item.name, name);
    });
}

} // namespace alcides::machine
