// An operator command, which works as a configuration statement too. The manifest names it, so the
// module is loaded when the command is first used.
#include <alcides/commands.hpp>
#include <alcides/machine.hpp>
#include <alcides/module.hpp>

namespace {

using namespace alcides;

void run(const Arguments& arguments) {
    arguments.allow_at_most(1);
    log("USR00001I", "Hello, {}; this machine has {} KB", arguments.required(0, "the name"),
        the_machine().storage_size() / 1024);
}

constexpr Command commands[] = {{"greet", as_statement, run, "NAME", "Say hello"}};

} // namespace

ALCIDES_MODULE(
        .name = "greet", .summary = "A command that says hello",
        .registration = [] { add_commands(commands); });
