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

// State in memory, on its way from one build of a module to the next. A null function has none.
class Snapshot {
public:
    Snapshot(AlcTransferState transfer, void* context);

    // Fails unless the function takes just as much as was saved.
    void restore(AlcTransferState transfer, void* context) const;

private:
    std::string bytes_;
};

struct StatePiece {
    const AlcModule* owner;
    std::string name;
    AlcTransferState transfer;
    void* context;
};

// In the order that they were named, the kernel's first.
const std::vector<StatePiece>& state_pieces();

// For each piece that both modules have.
void carry_state(const AlcModule& from, const AlcModule& to);

void withdraw_state(const AlcModule& owner);

} // namespace alcides::machine
