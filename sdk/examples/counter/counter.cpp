// A wrapper around an instruction that exists: it counts AGR, and leaves the work to the handler
// beneath it. The command `count` shows the count.
#include <alcides/commands.hpp>
#include <alcides/instructions.hpp>
#include <alcides/module.hpp>

#include <atomic>

namespace {

using namespace alcides;

// Every CPU is a thread of its own.
std::atomic<uint64_t> count = 0;

void count_and_run(stable::Cpu& cpu, stable::Text text) {
    count.fetch_add(1, std::memory_order_relaxed);
    cpu.run_beneath(text);
}

void show_count(const Arguments& arguments) {
    arguments.allow_at_most(0);
    log("CNT00001I", "AGR has run {} times", count.load());
}

constexpr Command commands[] = {
    {"count", as_command, show_count, "", "Show how often AGR has run"}};

void wrap_instructions() {
    stable::add_instruction<count_and_run>(0xB908, "AGR", ALC_IN_ZARCH, "u24.4,u28.4");
}

} // namespace

ALCIDES_MODULE(
        .name = "counter", .summary = "Counts AGR", .registration = [] { add_commands(commands); },
        .instruction = wrap_instructions);
