// What the message-security instructions share: a function code in general register 0, and a
// parameter block at the address in general register 1.
#pragma once

#include "operands/stream.hpp"

#include <alcides/fast/formats.hpp>

#include <array>
#include <initializer_list>

namespace alcides::crypto {

// Condition codes.
enum Ending : uint8_t {
    complete,
    wrong_wrapping_key,
    invalid_parameter,
    unfinished = partial_completion,
};

// The CPU-determined amount, after which the condition code is 3.
inline constexpr uint64_t bytes_at_a_time = 16384;

inline unsigned function_code(const Cpu& cpu) { return field<57, 7>(cpu.gr[0]); }
inline bool modifier(const Cpu& cpu) { return bit(cpu.gr[0], 56); }

inline void require_pair(Cpu& cpu, unsigned r) { cpu.require(r != 0 && r % 2 == 0); }

inline Field parameter(Cpu& cpu, unsigned offset, unsigned size, Access access) {
    return access_field(cpu, cpu.advance(cpu.address_in(1), offset), size, access);
}

// The function codes that an instruction has. Code 0 asks for this set.
class Functions {
public:
    [[nodiscard]] constexpr Functions with(std::initializer_list<unsigned> codes) const {
        Functions more = *this;
        for (const unsigned code : codes) {
            more.mask_[code / 8] |= static_cast<uint8_t>(0x80 >> code % 8);
        }
        return more;
    }

    // Refuses a function that is not installed, and performs the query if that is the function.
    bool answer_query(Cpu& cpu) const {
        const unsigned code = function_code(cpu);
        cpu.require(bit(mask_[code / 8], code % 8));
        if (code == 0) {
            parameter(cpu, 0, sizeof mask_, Access::store).copy_from(mask_.data());
        }
        return code == 0;
    }

private:
    std::array<uint8_t, 16> mask_{0x80};
};

// Each takes a function code that its instruction has, other than the query.
Ending cipher_message(Cpu& cpu, RRE insn);
Ending cipher_with_chaining(Cpu& cpu, RRE insn);
Ending cipher_with_cipher_feedback(Cpu& cpu, RRE insn);
Ending cipher_with_output_feedback(Cpu& cpu, RRE insn);
Ending cipher_with_counter(Cpu& cpu, RRE insn);
Ending compute_authentication_code(Cpu& cpu, RRE insn);
Ending compute_intermediate_digest(Cpu& cpu, RRE insn);
Ending compute_last_digest(Cpu& cpu, RRE insn);
Ending perform_computation(Cpu& cpu, RRE insn);
Ending perform_random_number_operation(Cpu& cpu, RRE insn);

} // namespace alcides::crypto
