#include "tables.hpp"

namespace alcides::decimal {
namespace {

void add_decimal_instructions() {
    for (const Table table : {arithmetic, characters, editing}) {
        add_stock_instructions(table);
    }
}

} // namespace
} // namespace alcides::decimal

ALCIDES_MODULE(.name = "cpu-decimal", .summary = "Decimal instructions",
               .dependency = alcides::require_fast_tier,
               .instruction = alcides::decimal::add_decimal_instructions);
