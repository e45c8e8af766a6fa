#include "groups.hpp"

#include <alcides/fast/instruction.hpp>

namespace alcides::fp {
namespace {

void add_all() {
    add_additions();
    add_conversions();
    add_loads();
    add_multiplications();
    add_unnormalized_extension();
    add_facility(Facility::hfp_multiply_add, since_esa390);
    add_facility(Facility::hfp_unnormalized, since_zarch);
}

} // namespace
} // namespace alcides::fp

ALCIDES_MODULE(.name = "cpu-hfp", .summary = "Hexadecimal floating-point instructions",
               .dependency = alcides::require_fast_tier, .instruction = alcides::fp::add_all);
