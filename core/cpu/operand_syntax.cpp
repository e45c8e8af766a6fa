#include "core/cpu/operand_syntax.hpp"

#include <algorithm>
#include <charconv>

namespace alcides::cpu {

// It skips the sign that follows. A format comes from a module, and so may be anything.
unsigned OperandSyntax::number() {
    unsigned value = 0;
    const char* const end = std::from_chars(rest_.begin(), rest_.end(), value).ptr;
    rest_.remove_prefix(std::min<size_t>(end - rest_.begin() + 1, rest_.size()));
    return value;
}

unsigned OperandSyntax::field(unsigned at, unsigned width) const {
    return width == 0 ? 0 : static_cast<unsigned>(text_ << at % 64 >> (64 - width) % 64);
}

int64_t OperandSyntax::signed_field(unsigned at, unsigned width) const {
    return static_cast<int64_t>(text_ << at % 64) >> (64 - width) % 64;
}

Operand OperandSyntax::storage_operand(char letter, unsigned at) {
    Operand operand{Operand::Kind::storage, field(at + 4, 12), field(at, 4)};
    if (letter == 'M' || letter == 'X') {
        operand.value += signed_field(at + 16, 8) * 4096;
    }
    if (letter == 'x' || letter == 'X') {
        operand.before_base = operand.index = field(at - 4, 4);
    } else if (letter == 'l' || letter == 'r') {
        const unsigned position = number();
        operand.before_base = field(position, number()) + (letter == 'l' ? 1 : 0);
    }
    return operand;
}

std::optional<Operand> OperandSyntax::next() {
    if (rest_.empty()) {
        return std::nullopt;
    }
    const char letter = rest_.front();
    rest_.remove_prefix(1);
    const unsigned at = number();
    switch (letter) {
    case 'u': return Operand{Operand::Kind::number, field(at, number())};
    case 's': return Operand{Operand::Kind::number, signed_field(at, number())};
    case 'p': return Operand{Operand::Kind::relative, 2 * signed_field(at, number())};
    default: return storage_operand(letter, at);
    }
}

} // namespace alcides::cpu
