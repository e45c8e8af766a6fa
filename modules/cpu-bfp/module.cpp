#include "groups.hpp"

#include <alcides/fast/instruction.hpp>

namespace alcides::fp {
namespace {

constexpr uint16_t srnmb = 0xB2B8;

void add_all() {
    add_arithmetic();
    add_conversions();
    add_inspections();
    add_facility(Facility::floating_point_extension, since_zarch | extended_s370, {srnmb});
}

} // namespace
} // namespace alcides::fp

ALCIDES_MODULE(.name = "cpu-bfp", .summary = "Binary floating-point instructions",
               .dependency = alcides::require_fast_tier, .instruction = alcides::fp::add_all);
