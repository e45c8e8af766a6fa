// A new instruction, in the RRE format under the unassigned opcode B9FF. It puts the greatest
// common divisor of registers R1 and R2 in R1, and sets condition code 0 if that is 1, and else
// code 1.
#include <alcides/instructions.hpp>
#include <alcides/module.hpp>

#include <numeric>

namespace {

using namespace alcides::stable;

constexpr uint16_t specification_exception = 0x06;

void greatest_common_divisor(Cpu& cpu, Text text) {
    const uint32_t r1 = text.field(24, 4);
    const uint32_t r2 = text.field(28, 4);
    const uint64_t divisor = std::gcd(cpu.gpr(r1), cpu.gpr(r2));
    if (divisor == 0) {
        cpu.program_interruption(specification_exception);
    }
    cpu.set_gpr(r1, divisor);
    cpu.set_cc(divisor == 1 ? 0 : 1);
}

void add_instructions() {
    add_instruction<greatest_common_divisor>(0xB9FF, "GCDGR", ALC_IN_ZARCH, "u24.4,u28.4");
}

} // namespace

ALCIDES_MODULE(.name = "euclid", .summary = "An instruction for the greatest common divisor",
               .instruction = add_instructions);
