#include "privileged/identity.hpp"
#include "session.hpp"

#include <alcides/fast/instruction.hpp>

namespace alcides::sie {
namespace {

constexpr Instruction rows[] = {{0xB214, "SIE", since_esa390, run<start_interpretive_execution>}};

void announce() { add_symbol(interpretive_execution_symbol, rows); }

void add_interpretive_execution() {
    add_instructions(rows);
    add_interception();
}

} // namespace
} // namespace alcides::sie

ALCIDES_MODULE(.name = "cpu-sie", .summary = "Interpretive execution",
               .dependency = alcides::require_fast_tier, .registration = alcides::sie::announce,
               .instruction = alcides::sie::add_interpretive_execution);
