// Compression: the dictionary is a tree of characters, and the longest path that the source spells
// is replaced by the index of its last entry.
#include "call.hpp"

namespace alcides::compression {
namespace {

constexpr unsigned most_children = 260;

// Its last five bytes are further characters of its own, and then those of its first children.
struct CharacterEntry {
    uint64_t raw;

    [[nodiscard]] unsigned child_code() const { return field<0, 3>(raw); }
    [[nodiscard]] unsigned first_child() const { return field<11, 13>(raw); }
    [[nodiscard]] bool examine_child(unsigned at) const { return bit(raw, 3 + at); }
    [[nodiscard]] bool examine_late_sibling(unsigned at) const { return bit(raw, 8 + at); }

    [[nodiscard]] unsigned extension_count() const {
        return child_code() <= 1 ? field<8, 3>(raw) : field<10, 1>(raw);
    }
    [[nodiscard]] uint8_t extension(unsigned at) const { return byte_of(raw, 3 + at); }

    [[nodiscard]] unsigned room() const { return 5 - extension_count(); }
    [[nodiscard]] bool valid() const {
        return extension_count() <= 4 && child_code() <= room() + 1;
    }
    [[nodiscard]] bool has_siblings() const { return child_code() > room(); }
    [[nodiscard]] unsigned child_count() const { return has_siblings() ? room() : child_code(); }
    [[nodiscard]] uint8_t child(unsigned at) const { return extension(extension_count() + at); }
};

// Lists the children that follow it. The long form continues in the expansion dictionary.
class SiblingDescriptor {
public:
    SiblingDescriptor(const Call& call, unsigned index)
        : is_long_(call.has_long_sibling_descriptors()), raw_(call.entry(index)),
          code_(is_long_ ? field<0, 4>(raw_) : field<0, 3>(raw_)) {
        call.require_valid(!is_long_ || code_ != 0);
        if (count() > in_first_half()) {
            second_half_ = call.entry(index + (1U << call.index_width()));
        }
    }

    [[nodiscard]] bool continues() const { return code_ == (is_long_ ? 15 : 0); }
    [[nodiscard]] unsigned count() const { return continues() ? examine_bits() + 2 : code_; }

    // The last two siblings have none.
    [[nodiscard]] unsigned examine_bits() const { return is_long_ ? 12 : 5; }
    [[nodiscard]] bool examine(unsigned at) const { return bit(raw_, (is_long_ ? 4 : 3) + at); }

    [[nodiscard]] uint8_t sibling(unsigned at) const {
        return at < in_first_half() ? byte_of(raw_, 8 - in_first_half() + at)
                                    : byte_of(second_half_, at - in_first_half());
    }

private:
    [[nodiscard]] unsigned in_first_half() const { return is_long_ ? 6 : 7; }

    bool is_long_;
    uint64_t raw_;
    unsigned code_;
    uint64_t second_half_ = 0;
};

// The longest match at the start of the source.
class Match {
public:
    explicit Match(const Call& call)
        : call_(call), index_(call.source.peek<uint8_t>()), entry_(character_entry(index_)) {
        while (entry_.child_code() != 0 && length_ < call.source.length() && descend()) {
            call.require_valid(length_ <= longest_symbol);
        }
    }

    [[nodiscard]] unsigned index() const { return index_; }
    [[nodiscard]] unsigned length() const { return length_; }

private:
    [[nodiscard]] CharacterEntry character_entry(unsigned index) const {
        const CharacterEntry entry{call_.entry(index)};
        call_.require_valid(entry.valid());
        return entry;
    }

    // Moves to a child whose first character matches, if its others do too. A child that need not
    // be examined has no others, and no children.
    bool enter(unsigned index, bool examine) {
        const CharacterEntry child = examine ? character_entry(index) : CharacterEntry{0};
        const unsigned length = length_ + 1 + child.extension_count();
        if (length > call_.source.length()) {
            return false;
        }
        for (unsigned at = 0; at < child.extension_count(); ++at) {
            if (child.extension(at) != call_.source.peek<uint8_t>(length_ + 1 + at)) {
                return false;
            }
        }
        index_ = index;
        entry_ = child;
        length_ = length;
        return true;
    }

    bool descend() {
        const auto wanted = call_.source.peek<uint8_t>(length_);
        for (unsigned at = 0; at < entry_.child_count(); ++at) {
            if (entry_.child(at) == wanted &&
                enter(entry_.first_child() + at, entry_.examine_child(at))) {
                return true;
            }
        }
        return entry_.has_siblings() && descend_to_sibling(wanted);
    }

    bool descend_to_sibling(uint8_t wanted) {
        unsigned children = entry_.child_count();
        unsigned index = entry_.first_child() + children;
        for (bool is_first = true;; is_first = false) {
            const SiblingDescriptor siblings{call_, index};
            const auto examine = [&](unsigned at) {
                return at < siblings.examine_bits()
                           ? siblings.examine(at)
                           : !is_first || entry_.examine_late_sibling(at - siblings.examine_bits());
            };
            for (unsigned at = 0; at < siblings.count(); ++at) {
                call_.require_valid(++children <= most_children);
                if (siblings.sibling(at) == wanted && enter(index + 1 + at, examine(at))) {
                    return true;
                }
            }
            if (!siblings.continues()) {
                return false;
            }
            index += 1 + siblings.count();
        }
    }

    const Call& call_;
    unsigned index_;
    CharacterEntry entry_;
    unsigned length_ = 1;
};

unsigned interchange_symbol(const Call& call, unsigned index) {
    const uint64_t table_offset = bits(call.cpu.gr[1], 52, 60) * 128;
    return fetch<uint16_t>(call.cpu,
                           call.cpu.advance(call.dictionary, table_offset + 2 * uint64_t{index}));
}

void put_symbol(Call& call, unsigned symbol) {
    const Field bytes =
        access_field(call.cpu, call.target.address(), call.index_bytes(), Access::store);
    const unsigned earlier = unsigned{bytes[0]} >> (8 - call.bit_number);
    unsigned window = (earlier << call.index_width() | symbol % (1U << call.index_width()))
                      << call.spare_bits();
    for (unsigned at = bytes.size; at-- > 0; window >>= 8) {
        bytes[at] = static_cast<uint8_t>(window);
    }
    call.pass_index(call.target);
}

} // namespace

Ending compress(Call& call) {
    for (uint64_t count = 0; !call.source.empty(); ++count) {
        if (call.target.length() < call.index_bytes()) {
            return target_full;
        }
        if (count == symbols_at_a_time) {
            return unfinished;
        }
        const Match match{call};
        put_symbol(call, call.translates_symbols() ? interchange_symbol(call, match.index())
                                                   : match.index());
        call.source.advance(match.length());
        call.commit();
    }
    return source_ended;
}

} // namespace alcides::compression
