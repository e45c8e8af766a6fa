// An experiment: AGR subtracts.
#include <alcides/fast/instruction.hpp>

namespace {

using namespace alcides;

void subtract(Cpu& cpu, RRE insn) { cpu.set_gpr(insn.r1, cpu.gpr(insn.r1) - cpu.gpr(insn.r2)); }

constexpr Instruction experiment[] = {{0xB908, "AGR", since_zarch, run<subtract>}};

} // namespace

ALCIDES_MODULE(
        .name = "subtracting-agr", .dependency = require_fast_tier,
        .instruction = [] { add_instructions(experiment); });
