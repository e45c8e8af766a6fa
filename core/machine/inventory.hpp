// Who provides, overrides and uses what, for lsmod.
#pragma once

#include <alcides/abi/base.h>

#include <string>
#include <vector>

namespace alcides::machine {

enum class Kind : uint8_t { command, utility, device_type, instruction, symbol, symbol_use };

struct Item {
    const AlcModule* owner;
    Kind kind;
    std::string name;
    uint16_t opcode = 0;
    uint32_t architectures = 0;
};

// Oldest first.
const std::vector<Item>& inventory();

void record(Item item);
void withdraw_items(const AlcModule& owner);

// The item that this one of the inventory covers, or null.
const Item* covered_by(const Item& item);

bool is_provided(Kind kind, std::string_view name);

} // namespace alcides::machine
