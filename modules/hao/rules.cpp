#include "rules.hpp"

#include "pattern.hpp"

#include <alcides/commands.hpp>
#include <alcides/operations.hpp>

#include <chrono>
#include <map>
#include <mutex>
#include <set>
#include <utility>

namespace alcides::hao {
namespace {

using Clock = std::chrono::steady_clock;

// A loop that runs through the guest or a script shows only in its pace.
constexpr unsigned most_firings = 1000;
constexpr std::chrono::seconds firing_period{2};

struct Rule {
    Pattern target;
    std::string command{}; // empty until HAO CMD
    bool stopped = false;
    bool warned_of_itself = false;
    Clock::time_point period_start{};
    unsigned firings = 0;
};

using RuleNumbers = std::set<size_t>;

// Nothing logs under this mutex, since the log takes it.
std::mutex mutex;
std::map<size_t, Rule> rules;
std::map<uint64_t, RuleNumbers> causes; // of each command that has not ended yet
uint64_t latest_request = 0;
std::vector<std::string> warnings;

void log_warnings() {
    std::unique_lock lock(mutex);
    const std::vector<std::string> texts = std::exchange(warnings, {});
    lock.unlock();
    for (const std::string& text : texts) {
        log("HHC61001W", "{}", text);
    }
}

void warn(size_t number, std::string_view text) {
    warnings.push_back(fmt::format("HAO rule {} {}", number, text));
    call_in_control<log_warnings>();
}

bool too_fast(Rule& rule) {
    if (Clock::now() - rule.period_start > firing_period) {
        rule.period_start = Clock::now();
        rule.firings = 0;
    }
    return ++rule.firings > most_firings;
}

// The command may hold a guest's words, so it is taken verbatim and gets no shell.
void fire(size_t number, Rule& rule, const std::string& command, RuleNumbers cause) {
    if (!cause.insert(number).second) {
        if (!std::exchange(rule.warned_of_itself, true)) {
            warn(number, "matches what its own command writes; those lines do not fire it");
        }
    } else if (too_fast(rule) || !request(command, ALC_VERBATIM, ++latest_request)) {
        rule.stopped = true;
        warn(number, "is stopped, since it fires without pause; delete and define it again");
    } else {
        causes.emplace(latest_request, std::move(cause));
    }
}

// These lines quote the rules.
bool is_about_rules(std::string_view line) {
    return same_word(line.substr(0, 14), "HHC01603I hao ") || line.starts_with("HHC0007") ||
           line.starts_with("HHC0008") || line.starts_with("HHC61001W");
}

void match(std::string_view logged, uint64_t request_number) {
    if (is_about_rules(logged)) {
        return;
    }
    const std::string line(logged.substr(0, logged.find_last_not_of(' ') + 1));
    const std::scoped_lock lock(mutex);
    const auto cause = causes.find(request_number);
    for (auto& [number, rule] : rules) {
        if (rule.command.empty() || rule.stopped) {
            continue;
        }
        if (const auto command = rule.target.expand(line, rule.command)) {
            fire(number, rule, *command, cause != causes.end() ? cause->second : RuleNumbers{});
        }
    }
}

void forget_cause(uint64_t request_number, bool /*succeeded*/) {
    const std::scoped_lock lock(mutex);
    causes.erase(request_number);
}

std::optional<size_t> unfinished_rule() {
    for (const auto& [number, rule] : rules) {
        if (rule.command.empty()) {
            return number;
        }
    }
    return std::nullopt;
}

// Each action runs under the mutex, and returns what to log.
struct Answer {
    const char* id;
    std::string text;
};

Answer define_target(std::string_view text) {
    if (const auto number = unfinished_rule()) {
        fail("rule {} has no command yet; give it one with HAO CMD, or delete it", *number);
    }
    for (const auto& [number, rule] : rules) {
        if (rule.target.source() == text) {
            fail("rule {} has that target already", number);
        }
    }
    size_t number = 0;
    while (rules.contains(number)) {
        ++number;
    }
    rules.emplace(number, Rule{Pattern{std::string(text)}});
    return {"HHC00077I", fmt::format("The target was placed at index {}", number)};
}

Answer define_command(std::string_view text) {
    const auto number = unfinished_rule();
    if (!number) {
        fail("no rule is waiting for a command; begin with HAO TGT");
    }
    rules.at(*number).command = text;
    return {"HHC00077I", fmt::format("The command was placed at index {}", *number)};
}

size_t existing_rule(std::string_view word) {
    const auto number = to_number(word);
    if (!number || !rules.contains(*number)) {
        fail("there is no rule '{}'; HAO LIST shows those that there are", word);
    }
    return *number;
}

Answer delete_rule(std::string_view word) {
    const size_t number = existing_rule(word);
    rules.erase(number);
    return {"HHC00086I", fmt::format("Rule at index {} successfully deleted", number)};
}

Answer list_rules(std::string_view word) {
    std::string text;
    for (const auto& [number, rule] : rules) {
        if (word.empty() || number == existing_rule(word)) {
            text += fmt::format("Index {:02}: target {} -> command {}{}\n", number,
                                rule.target.source(),
                                rule.command.empty() ? "not specified" : rule.command,
                                rule.stopped ? " (stopped)" : "");
        }
    }
    return text.empty() ? Answer{"HHC00089I", "No HAO rule is defined"} : Answer{"HHC00088I", text};
}

Answer clear_rules(std::string_view /*nothing*/) {
    rules.clear();
    return {"HHC00080I", "All HAO rules are cleared"};
}

void hao(const Arguments& arguments) {
    struct Action {
        Answer (*run)(std::string_view operand);
        const char* required;
    };
    constexpr Action actions[] = {{define_target, "the pattern"},
                                  {define_command, "the command"},
                                  {delete_rule, "the rule's number"},
                                  {list_rules, nullptr},
                                  {clear_rules, nullptr}};
    const std::string_view verb = arguments.required(0, "TGT, CMD, DEL, LIST or CLEAR");
    const Action& action = actions[choose("action", verb, {"tgt", "cmd", "del", "list", "clear"})];

    std::string_view operand = arguments.rest().substr(verb.size());
    operand.remove_prefix(std::min(operand.size(), operand.find_first_not_of(" \t")));
    if (operand.empty() && action.required != nullptr) {
        fail("{} is missing", action.required);
    }
    std::unique_lock lock(mutex);
    const Answer answer = action.run(operand);
    lock.unlock();
    log(answer.id, "{}", answer.text);
}

constexpr Command commands[] = {
    {"hao", as_statement, hao, "TGT PATTERN | CMD COMMAND | DEL NUMBER | LIST [NUMBER] | CLEAR",
     "Answer lines of the log with commands\n"
     "A rule is a TGT, which is a POSIX extended regular expression, and then a CMD.\n"
     "In the command, $1 to $99 stand for the pattern's groups, $` and $' for what precedes and\n"
     "follows the match, and $$ for a dollar sign."},
};

} // namespace

void register_rules() {
    add_commands(commands);
    on_logged<match>();
    on_finished<forget_cause>();
}

} // namespace alcides::hao
