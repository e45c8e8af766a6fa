// An instruction's operands, as AlcInstruction.format lays them out.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace alcides::cpu {

struct Operand {
    enum class Kind : uint8_t { number, relative, storage };

    Kind kind = Kind::number;
    int64_t value = 0; // a number, a distance in bytes or a displacement
    unsigned base = 0;
    unsigned index = 0;
    std::optional<unsigned>
        before_base{}; // what an assembler has there: an index, length or register
};

class OperandSyntax {
public:
    OperandSyntax(std::string_view format, uint64_t text) : rest_(format), text_(text) {}

    std::optional<Operand> next();

private:
    unsigned number();
    [[nodiscard]] unsigned field(unsigned at, unsigned width) const;
    [[nodiscard]] int64_t signed_field(unsigned at, unsigned width) const;
    Operand storage_operand(char letter, unsigned at);

    std::string_view rest_;
    uint64_t text_;
};

} // namespace alcides::cpu
