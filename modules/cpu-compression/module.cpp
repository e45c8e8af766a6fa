#include "call.hpp"
#include "operands/architectures.hpp"

namespace alcides::compression {
namespace {

void compression_call(Cpu& cpu, RRE insn) {
    Call call{cpu, insn};
    cpu.set_cc(call.expands() ? expand(call) : compress(call));
}

constexpr Instruction rows[] = {
    {0xB263, "CMPSC", retrofit_esa390, run<compression_call>},
};

// The enhancement only permits padding with zeros, and a model may leave that undone.
void add_compression() {
    add_stock_instructions(rows);
    add_facility(Facility::cmpsc_enhancement, since_zarch);
}

} // namespace
} // namespace alcides::compression

ALCIDES_MODULE(.name = "cpu-compression", .summary = "COMPRESSION CALL",
               .dependency = alcides::require_fast_tier,
               .instruction = alcides::compression::add_compression);
