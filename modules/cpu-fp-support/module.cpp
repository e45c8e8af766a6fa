#include "groups.hpp"

#include <alcides/fast/instruction.hpp>

namespace alcides::fp {
namespace {

void add_all() {
    add_loads_and_stores();
    add_control_instructions();
    add_facility(Facility::floating_point_support_enhancement, since_zarch);
}

} // namespace
} // namespace alcides::fp

ALCIDES_MODULE(.name = "cpu-fp-support", .summary = "Floating-point-support instructions",
               .dependency = alcides::require_fast_tier, .instruction = alcides::fp::add_all);
