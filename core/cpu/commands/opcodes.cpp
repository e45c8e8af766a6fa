// Listing the instructions that the loaded modules provide.
#include "core/cpu/commands/commands.hpp"
#include "core/cpu/dispatch.hpp"

#include <map>

namespace alcides::cpu {
namespace {

void opcodes(const Arguments& arguments) {
    arguments.allow_at_most(1);
    const Pause pause;

    // By the opcode's text, which puts 0101 before 04.
    std::map<std::pair<std::string, std::string>, std::pair<std::string, uint16_t>> rows;
    for (const auto architecture :
         {Architecture::s370, Architecture::esa390, Architecture::zarch}) {
        constexpr const char* labels[] = {"370", "390", "900"};
        for (const AlcInstruction* const row : dispatch_table(architecture).instructions) {
            if (row->mnemonic != nullptr &&
                (arguments.empty() || same_word(arguments[0], row->mnemonic))) {
                const int digits = row->opcode > 0xFF ? 4 : 2;
                auto& [architectures, facility] =
                    rows[{fmt::format("{:0{}X}", row->opcode, digits), row->mnemonic}];
                const auto index = static_cast<size_t>(architecture);
                architectures.resize(4 * index, ' ');
                architectures += labels[index];
                facility = row->facility;
            }
        }
    }
    if (rows.empty() && !arguments.empty()) {
        fail("no loaded module provides an instruction called '{}'", arguments[0]);
    }
    for (const auto& [name, where] : rows) {
        log("HHC52013I", "{:4} {:7} {:11}{}", name.first, name.second, where.first,
            where.second == ALC_NO_FACILITY ? "" : fmt::format(" facility {}", where.second));
    }
}

constexpr Command commands[] = {
    {"opcodes", as_command, opcodes, "[mnemonic]",
     "List the instructions, with their architectures and facility"},
};

} // namespace

void add_opcode_commands() { add_commands(commands); }

} // namespace alcides::cpu
