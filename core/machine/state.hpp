// The pieces of state that the kernel and modules have named, and archives of them.
#pragma once

#include <alcides/abi/state.h>

#include <string>
#include <vector>

struct AlcArchive {
    explicit AlcArchive(bool is_restoring) : restoring(is_restoring) {}
    AlcArchive(const AlcArchive&) = delete;
    AlcArchive& operator=(const AlcArchive&) = delete;
    virtual ~AlcArchive() = default;

    // Fails by throwing.
    virtual void transfer(void* bytes, size_t size) = 0;

    const bool restoring;
};

namespace alcides::machine {

extern const AlcStateTable state_table;

struct StatePiece {
    const AlcModule* owner;
    std::string name;
    AlcTransferState transfer;
    void* context;
};

// In the order that they were named, the kernel's first.
const std::vector<StatePiece>& state_pieces();

void withdraw_state(const AlcModule& owner);

} // namespace alcides::machine
