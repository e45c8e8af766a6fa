#include "lan/inbox.hpp"

#include <utility>

namespace alcides::lan {
namespace {

// Being full holds back the sources that can wait; the rest lose what is past the limit.
constexpr size_t full_size = size_t{256} << 10;
constexpr size_t limit = size_t{2} << 20;
constexpr size_t bookkeeping = 64;

} // namespace

bool Inbox::add(Bytes bytes, uint8_t tag) {
    const std::scoped_lock lock(mutex_);
    if (bytes_ >= limit) {
        return false;
    }
    entries_.push_back({{bytes.begin(), bytes.end()}, tag});
    bytes_ += bytes.size() + bookkeeping;
    update_throttle();
    wake_locked();
    return true;
}

std::vector<Inbox::Entry> Inbox::take(Device& reader, size_t room, size_t overhead) {
    const std::scoped_lock lock(mutex_);
    std::vector<Entry> taken;
    for (size_t used = 0; !entries_.empty(); entries_.pop_front()) {
        const size_t size = entries_.front().bytes.size();
        used += overhead + size;
        if (used > room && !taken.empty()) {
            break;
        }
        bytes_ -= size + bookkeeping;
        taken.push_back(std::move(entries_.front()));
    }
    reader_ = taken.empty() ? &reader : nullptr;
    update_throttle();
    return taken;
}

bool Inbox::empty() {
    const std::scoped_lock lock(mutex_);
    return entries_.empty();
}

void Inbox::wake_reader() {
    const std::scoped_lock lock(mutex_);
    wake_locked();
}

void Inbox::forget(const Device& reader) {
    const std::scoped_lock lock(mutex_);
    if (reader_ == &reader) {
        reader_ = nullptr;
    }
}

void Inbox::clear() {
    const std::scoped_lock lock(mutex_);
    entries_.clear();
    bytes_ = 0;
    update_throttle();
}

void Inbox::transfer_state(Archive& archive) {
    const std::scoped_lock lock(mutex_);
    auto count = static_cast<uint16_t>(entries_.size()); // the limit allows no more
    archive(count);
    entries_.resize(count);
    bytes_ = 0;
    for (Entry& entry : entries_) {
        archive(entry.bytes, entry.tag);
        bytes_ += entry.bytes.size() + bookkeeping;
    }
    update_throttle();
}

void Inbox::wake_locked() {
    if (reader_ != nullptr) {
        std::exchange(reader_, nullptr)->wake();
    }
}

void Inbox::update_throttle() {
    const bool full = bytes_ >= (full_ ? full_size / 2 : full_size);
    if (std::exchange(full_, full) != full && throttle_) {
        throttle_(full);
    }
}

} // namespace alcides::lan
