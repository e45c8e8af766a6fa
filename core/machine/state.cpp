#include "core/machine/state.hpp"

#include <alcides/failure.hpp>

namespace alcides::machine {
namespace {

std::vector<StatePiece> pieces;

constexpr const char* other_layout = "the new build lays its state out differently";

class Saving final : public AlcArchive {
public:
    explicit Saving(std::string& bytes) : AlcArchive(false), bytes_(&bytes) {}

    void transfer(void* bytes, size_t size) override {
        bytes_->append(static_cast<char*>(bytes), size);
    }

private:
    std::string* bytes_;
};

class Restoring final : public AlcArchive {
public:
    explicit Restoring(std::string_view bytes) : AlcArchive(true), left_(bytes) {}

    void transfer(void* bytes, size_t size) override {
        if (size > left_.size()) {
            throw Error(other_layout);
        }
        left_.remove_prefix(left_.copy(static_cast<char*>(bytes), size));
    }

    [[nodiscard]] bool used_up() const { return left_.empty(); }

private:
    std::string_view left_;
};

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

Snapshot::Snapshot(AlcTransferState transfer, void* context) {
    Saving archive{bytes_};
    check(transfer != nullptr ? transfer(context, &archive) : ALC_OK);
}

void Snapshot::restore(AlcTransferState transfer, void* context) const {
    Restoring archive{bytes_};
    check(transfer != nullptr ? transfer(context, &archive) : ALC_OK);
    if (!archive.used_up()) {
        throw Error(other_layout);
    }
}

void carry_state(const AlcModule& from, const AlcModule& to) {
    for (const StatePiece& old : pieces) {
        for (const StatePiece& fresh : pieces) {
            if (old.owner == &from && fresh.owner == &to && old.name == fresh.name) {
                Snapshot{old.transfer, old.context}.restore(fresh.transfer, fresh.context);
            }
        }
    }
}

void withdraw_state(const AlcModule& owner) {
    std::erase_if(pieces, [&](const StatePiece& piece) { return piece.owner == &owner; });
}

} // namespace alcides::machine
