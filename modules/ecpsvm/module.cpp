#include "assists.hpp"

#include <alcides/fast/instruction.hpp>
#include <alcides/state.hpp>

namespace alcides::ecpsvm {
namespace {

void register_settings() {
    add_statement();
    add_state<transfer_settings>("ecpsvm");
}

void add_assists() {
    add_cp_assists();
    add_vm_assists();
    add_virtual_timer();
}

} // namespace
} // namespace alcides::ecpsvm

ALCIDES_MODULE(.name = "ecpsvm", .summary = "Extended control-program support for VM/370",
               .dependency = alcides::require_fast_tier,
               .registration = alcides::ecpsvm::register_settings,
               .instruction = alcides::ecpsvm::add_assists);
