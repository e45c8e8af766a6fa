// Expansion: each index symbol leads a chain of entries that spell its characters, last part first.
#include "call.hpp"

namespace alcides::compression {
namespace {

constexpr unsigned longest_chain = 127;

struct ExpansionEntry {
    uint64_t raw;

    [[nodiscard]] unsigned partial_length() const { return field<0, 3>(raw); }
    [[nodiscard]] bool preceded() const { return partial_length() != 0; }
    [[nodiscard]] unsigned predecessor() const { return field<3, 13>(raw); }

    [[nodiscard]] unsigned length() const {
        return preceded() ? partial_length() : field<3, 5>(raw);
    }
    [[nodiscard]] bool valid() const { return length() != 0 && length() <= (preceded() ? 5 : 7); }
    [[nodiscard]] unsigned offset() const { return preceded() ? byte_of(raw, 7) : 0; }
    [[nodiscard]] uint8_t character(unsigned at) const {
        return byte_of(raw, at + (preceded() ? 2 : 1));
    }
};

unsigned next_index(const Call& call) {
    unsigned window = 0;
    for (unsigned at = 0; at < call.index_bytes(); ++at) {
        window = window << 8 | call.source.peek<uint8_t>(at);
    }
    return (window >> call.spare_bits()) % (1U << call.index_width());
}

// Returns the symbol's length.
unsigned spell(const Call& call, unsigned index, uint8_t* symbol) {
    if (index < alphabet_size) {
        symbol[0] = static_cast<uint8_t>(index);
        return 1;
    }
    ExpansionEntry entry{call.entry(index)};
    const unsigned length = entry.offset() + entry.length();
    for (unsigned links = 1;; ++links) {
        call.require_valid(entry.valid() && links <= longest_chain);
        for (unsigned at = 0; at < entry.length(); ++at) {
            symbol[entry.offset() + at] = entry.character(at);
        }
        if (!entry.preceded()) {
            return length;
        }
        entry = {call.entry(entry.predecessor())};
    }
}

} // namespace

Ending expand(Call& call) {
    uint8_t symbol[longest_symbol] = {};
    for (uint64_t count = 0; call.source.length() >= call.index_bytes(); ++count) {
        if (count == symbols_at_a_time) {
            return unfinished;
        }
        const unsigned length = spell(call, next_index(call), symbol);
        if (call.target.length() < length) {
            return target_full;
        }
        access_field(call.cpu, call.target.address(), length, Access::store).copy_from(symbol);
        call.target.advance(length);
        call.pass_index(call.source);
        call.commit();
    }
    return source_ended;
}

} // namespace alcides::compression
