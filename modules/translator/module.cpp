// The translator module and its command.
#include "engine.hpp"

#include <alcides/commands.hpp>
#include <alcides/fast/instruction.hpp>

namespace alcides::translator {
namespace {

Settings chosen;

void show_counters() {
    const std::pair<const char*, uint64_t> always[] = {
        {"regions translated", counters.regions.value()},
        {"instructions translated", counters.instructions.value()},
        {"bytes of cache in use", cache_bytes_used()},
        {"pages invalidated", counters.invalidations.value()},
        {"accesses indexed by address", counters.wandering_accesses.value()},
        {"cache flushes", counters.flushes.value()},
        {"runs checked", counters.checks.value()},
        {"differences found", counters.differences.value()},
    };
    const std::pair<const char*, uint64_t> while_counting[] = {
        {"exits", counters.exits.value()},
        {"bail-outs", counters.bail_outs.value()},
        {"blocks interpreted", counters.cold_blocks.value()},
        {"TLB misses", counters.tlb_misses.value()},
        {"handler calls", counters.handler_calls},
    };
    for (const auto& [name, value] : always) {
        log("HHC59002I", "{:>14} {}", value, name);
    }
    for (const auto& [name, value] : std::span{while_counting}.first(chosen.counting ? 5 : 0)) {
        log("HHC59002I", "{:>14} {}", value, name);
    }
}

void translator_command(const Arguments& arguments) {
    if (!engine_added()) {
        fail("the translator cannot run on this host");
    }
    if (arguments.empty()) {
        show_counters();
        return;
    }
    Settings wanted = chosen;
    bool* const switches[] = {&wanted.eager, &wanted.checked, &wanted.counting, &wanted.perf_map};
    for (const char* const word : arguments) {
        const size_t choice =
            choose("option", word, {"eager", "check", "count", "perfmap", "normal"});
        if (choice < std::size(switches)) {
            *switches[choice] = true;
        } else {
            wanted = {};
        }
    }
    chosen = wanted;
    change_settings(chosen);
}

constexpr Command commands[] = {
    {"translator", as_statement, translator_command, "[eager] [check] [count] [perfmap] [normal]",
     "Show the translator's counters, or change how it works\n"
     "eager translates everything at first sight. check compares all translated code with the "
     "interpreter. count adds the counters that cost time. perfmap names translated code for "
     "Linux's perf. normal turns them all off. rmmod translator leaves only the interpreter."},
};

} // namespace
} // namespace alcides::translator

ALCIDES_MODULE(
        .name = "translator", .summary = "Turns hot guest code into host code",
        .dependency = alcides::require_fast_tier,
        .registration = [] { alcides::add_commands(alcides::translator::commands); },
        .instruction = alcides::translator::add_engine);
