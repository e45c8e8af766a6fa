#include "tables.hpp"

namespace alcides::linkage {
namespace {

void add_linkage_instructions() {
    for (const Table table :
         {authority, program_call, space_instructions, stack_instructions, tracing, trap}) {
        add_stock_instructions(table);
    }
    add_facility(Facility::asn_and_lx_reuse, since_zarch);
    check(kernel_control().add_tracer(self, trace_general_instruction));
}

} // namespace
} // namespace alcides::linkage

ALCIDES_MODULE(.name = "cpu-linkage", .summary = "Program calls, address spaces and tracing",
               .dependency = alcides::require_fast_tier,
               .instruction = alcides::linkage::add_linkage_instructions);
