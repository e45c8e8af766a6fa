#include "core/machine/state.hpp"

#include <alcides/failure.hpp>

namespace alcides::machine {
namespace {

std::vector<StatePiece> pieces;

AlcResult add(AlcModule* owner, const char* name, AlcTransferState transfer, void* context) {
    return guarded([&] { pieces.push_back({owner, name, transfer, context}); });
}

bool restoring(const AlcArchive* archive) { return archive->restoring; }

AlcResult transfer(AlcArchive* archive, void* bytes, size_t size) {
    return guarded([&] { archive->transfer(bytes, size); });
}

} // namespace

const AlcStateTable state_table{sizeof state_table, add, restoring, transfer};

const std::vector<StatePiece>& state_pieces() { return pieces; }

void withdraw_state(const AlcModule& owner) {
    std::erase_if(pieces, [&](const StatePiece& piece) { return piece.owner == &owner; });
}

} // namespace alcides::machine
