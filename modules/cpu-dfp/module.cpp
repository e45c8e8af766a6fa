#include "groups.hpp"

#include <alcides/fast/instruction.hpp>

namespace alcides::fp {
namespace {

constexpr uint16_t srnmt = 0xB2B9;

void add_all() {
    add_arithmetic();
    add_conversions();
    add_digit_conversions();
    add_field_instructions();
    add_pfpo();
    for (const Facility facility :
         {Facility::decimal_floating_point, Facility::decimal_floating_point_fast,
          Facility::dfp_zoned_conversion, Facility::dfp_packed_conversion,
          Facility::perform_floating_point_operation}) {
        add_facility(facility, since_zarch, {srnmt});
    }
}

} // namespace
} // namespace alcides::fp

ALCIDES_MODULE(.name = "cpu-dfp", .summary = "Decimal floating-point instructions and PFPO",
               .dependency = alcides::require_fast_tier, .instruction = alcides::fp::add_all);
