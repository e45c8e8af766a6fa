// Which guest registers the host registers R8 to R15 hold.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace alcides::translator::x86_64 {

struct RegisterCache {
    static constexpr int first_host_register = 8;
    static constexpr int8_t nothing = -1;

    // A slot may hold only the low half, with nothing of use above it. That makes a 32-bit
    // operation one host instruction; the high half is fetched if something asks for it.
    struct Slot {
        int8_t gpr = nothing;
        uint8_t valid_bytes = 0;
        uint8_t unsaved_bytes = 0; // not yet written to the CPU
    };

    std::array<Slot, 8> slots{};

    Slot* find(int64_t gpr) {
        for (Slot& slot : slots) {
            if (slot.gpr == gpr) {
                return &slot;
            }
        }
        return nullptr;
    }

    [[nodiscard]] int host_register(const Slot& slot) const {
        return first_host_register + static_cast<int>(&slot - slots.data());
    }

    // Keeps what holds on another path too.
    void meet(const RegisterCache& other) {
        for (size_t index = 0; index < slots.size(); ++index) {
            Slot& slot = slots[index];
            if (slot.gpr != other.slots[index].gpr) {
                slot = {};
                continue;
            }
            const Slot theirs = other.slots[index];
            slot.valid_bytes = std::min(slot.valid_bytes, theirs.valid_bytes);
            slot.unsaved_bytes =
                std::min(slot.valid_bytes, std::max(slot.unsaved_bytes, theirs.unsaved_bytes));
        }
    }
};

} // namespace alcides::translator::x86_64
