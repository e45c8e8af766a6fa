// A search compares one area, and presents status modifier if that satisfies it.
#include "commands.hpp"

#include <utility>

namespace alcides::disk::ckd {
namespace {

struct Comparison {
    int order = 0; // of the disk's bytes against the channel's
    bool whole = false;
};

// A short count compares only so many bytes.
Comparison compare(Operation& operation, ConstBytes area) {
    std::array<uint8_t, UINT8_MAX> argument{};
    const size_t size = operation.ccw.receive_up_to(Bytes{argument}.first(area.size()));
    return {std::memcmp(area.data(), argument.data(), size), size == area.size()};
}

// Two bits of the command code ask for high and for equal. Only a whole match by a search for
// equal alone fixes the place for a write.
Outcome conclude(Operation& operation, Comparison comparison, Anchor anchor) {
    const bool wants_high = bit(operation.ccw.command(), 1);
    const bool wants_equal = bit(operation.ccw.command(), 2);
    const bool equal = comparison.order == 0;
    if (equal && comparison.whole && !wants_high) {
        operation.chain.anchor = anchor;
    }
    const bool satisfied = (wants_equal && equal) || (wants_high && comparison.order > 0);
    return satisfied ? status::done | status::modifier : status::done;
}

} // namespace

Outcome search_home_address(Operation& operation) {
    const bool comes_around = !operation.multitrack && operation.drive.position.area != Area::index;
    operation.await_index();
    const Comparison comparison =
        compare(operation, operation.drive.pass_home_address().subspan(1));
    if (comparison.order == 0) {
        operation.chain.passed_index = false;
    } else if (comes_around && std::exchange(operation.chain.passed_index, true)) {
        throw Fault{Condition::no_record_found};
    }
    return conclude(operation, comparison, Anchor::home_address);
}

Outcome search_identifier(Operation& operation) {
    operation.next_record(RecordZero::include);
    const auto count = operation.drive.count_area();
    return conclude(operation, compare(operation, ConstBytes{count}.first(record_id_size)),
                    Anchor::identifier);
}

Outcome search_key(Operation& operation) {
    operation.approach(Area::key);
    const ConstBytes key = operation.drive.key();
    return key.empty() ? status::done : conclude(operation, compare(operation, key), Anchor::key);
}

// File scan, a feature of the 2841 and the 2314. A byte of all ones in the argument matches any.
Outcome search_key_and_data(Operation& operation) {
    reject_if(operation.family().sectors != 0, Message::invalid_command);
    operation.approach(Area::key);
    const ConstBytes key = operation.drive.key();
    const ConstBytes record{key.data(), key.size() + operation.drive.data().size()};
    if (record.size() == key.size()) {
        return ending_for(operation.drive.count());
    }
    Buffer& argument = operation.subsystem.scratch;
    argument.resize(record.size());
    argument.resize(operation.ccw.receive_up_to(argument));
    const auto [wanted, found] =
        std::mismatch(argument.begin(), argument.end(), record.begin(),
                      [](uint8_t mask, uint8_t byte) { return mask == UINT8_MAX || mask == byte; });
    return conclude(operation, {wanted == argument.end() ? 0 : *found - *wanted}, Anchor::none);
}

} // namespace alcides::disk::ckd
