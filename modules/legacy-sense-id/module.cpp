// LEGACYSENSEID concerns devices of several modules, which load after the statement is read. They
// find the setting as the symbol "legacysenseid", a bool.
#include <alcides/commands.hpp>
#include <alcides/module.hpp>

namespace alcides {
namespace {

bool enabled = false;

void legacy_sense_id(const Arguments& arguments) {
    arguments.allow_at_most(1);
    if (arguments.empty()) {
        log("HHC54001I", "LEGACYSENSEID is {}", enabled ? "ENABLE" : "DISABLE");
    } else {
        enabled = choose("setting", arguments[0], {"OFF", "DISABLE", "ON", "ENABLE"}) >= 2;
    }
}

constexpr Command commands[] = {
    {"legacysenseid", as_statement, legacy_sense_id, "[ON | ENABLE | OFF | DISABLE]",
     "Let devices that are older than Sense ID answer it"},
};

void register_all() {
    add_symbol("legacysenseid", &enabled);
    add_commands(commands);
}

} // namespace
} // namespace alcides

ALCIDES_MODULE(.name = "legacy-sense-id", .summary = "The LEGACYSENSEID statement",
               .registration = alcides::register_all);
