// The log, commands, CPUs and storage: our own API, and the routes that Hercules has.
#include "desk.hpp"
#include "routes.hpp"

#include "status/text.hpp"

#include <alcides/machine.hpp>
#include <alcides/words.hpp>

namespace alcides::http {
namespace {

using status::Cpu;
using status::Snapshot;

constexpr uint64_t most_storage_bytes = 1 << 16;

uint64_t number_or(const Request& request, std::string_view name, uint64_t usual, uint64_t most) {
    const std::string word = request.parameter(name);
    return word.empty() ? usual : decimal(name, word, 0, most);
}

uint64_t address_in(const Request& request) {
    const std::string word = request.parameter("address");
    return word.empty() ? 0 : hexadecimal("the address", word);
}

// As far as storage goes.
std::string storage_in_hex(uint64_t address, uint64_t size) {
    const uint64_t limit = the_machine().storage_size();
    std::vector<uint8_t> bytes(std::min(size, limit - std::min(address, limit)));
    if (address >= limit || !the_machine().read_storage(address, bytes.data(), bytes.size())) {
        fail("{:X} is outside storage", address);
    }
    std::string digits;
    for (const uint8_t byte : bytes) {
        digits += fmt::format("{:02X}", byte);
    }
    return digits;
}

std::vector<std::string> texts_of(const Cpu& cpu, std::span<const uint64_t> registers) {
    std::vector<std::string> texts;
    for (const uint64_t value : registers) {
        texts.push_back(cpu.register_text(value));
    }
    return texts;
}

template <class T> std::vector<std::string> full_texts_of(const T (&registers)[16]) {
    std::vector<std::string> texts;
    for (const T value : registers) {
        texts.push_back(fmt::format("{:0{}X}", value, 2 * sizeof value));
    }
    return texts;
}

template <Json (*Describe)(const Snapshot&)> void describe(const ExchangePointer& exchange) {
    with_snapshot(exchange, [=](const Snapshot& machine) { respond(exchange, Describe(machine)); });
}

namespace own {

Json cpu(const Cpu& cpu) {
    return Json::object({{"address", cpu.address},
                         {"name", cpu.name()},
                         {"state", cpu.state_name()},
                         {"architecture", cpu.architecture_name()},
                         {"busy", cpu.busy_percent},
                         {"psw", cpu.psw_text()},
                         {"general", Json::array(texts_of(cpu, cpu.gr))},
                         {"control", Json::array(texts_of(cpu, cpu.cr))},
                         {"access", Json::array(full_texts_of(cpu.ar))},
                         {"floating", Json::array(full_texts_of(cpu.fpr))}});
}

Json device(const status::Device& device) {
    return Json::object({{"name", device.name()},
                         {"type", device.type},
                         {"class", device.device_class},
                         {"busy", device.busy},
                         {"pending", device.pending},
                         {"description", device.description}});
}

Json module(const status::Module& module) {
    return Json::object({{"name", module.name}, {"summary", module.summary}});
}

Json machine(const Snapshot& machine) {
    return Json::object({{"version", host->version},
                         {"storage", machine.storage_size},
                         {"cpus", Json::array(machine.cpus, cpu)},
                         {"devices", Json::array(machine.devices, device)},
                         {"modules", Json::array(machine.modules, module)}});
}

void command(const ExchangePointer& exchange) {
    const std::string& body = exchange->request().body;
    run_and_respond(exchange, body.substr(0, body.find_last_not_of("\r\n") + 1));
}

void follow_log(const ExchangePointer& exchange) {
    const auto send = [&client = *exchange](const desk::Lines& lines) {
        if (!lines.empty()) {
            client.send_event(Json::array(lines).text());
        }
    };
    exchange->begin_events([key = exchange.get()] { desk::unfollow(key); });
    send(desk::latest_lines(0));
    desk::follow(exchange.get(), send);
}

// With a snapshot, so that no command changes the size of storage meanwhile.
void storage(const ExchangePointer& exchange) {
    with_snapshot(exchange, [=](const Snapshot& /*machine*/) {
        const uint64_t address = address_in(exchange->request());
        const uint64_t size = number_or(exchange->request(), "length", 256, most_storage_bytes);
        respond(exchange, Json::object({{"address", fmt::format("{:X}", address)},
                                        {"bytes", storage_in_hex(address, size)}}));
    });
}

} // namespace own

namespace hercules {

constexpr uint64_t usual_line_count = 22;

Response page_of(const desk::Lines& lines) {
    std::string text;
    for (const std::string& line : lines) {
        for (const char letter : status::as_utf8(line)) {
            switch (letter) {
            case '<': text += "&lt;"; break;
            case '>': text += "&gt;"; break;
            case '&': text += "&amp;"; break;
            default: text += letter;
            }
        }
        text += '\n';
    }
    return {"<!DOCTYPE html>\n<title>Alcides</title>\n<PRE>\n" + text + "</PRE>\n", media::html};
}

void command(const ExchangePointer& exchange) {
    desk::run(exchange->request().parameter("cmd"),
              [=](bool, const desk::Lines& output) { exchange->respond(page_of(output)); });
}

// Runs the request's command, if it has one, and then answers with the end of the log.
void with_log(const ExchangePointer& exchange, std::function<void(const desk::Lines&)> answer) {
    const size_t count = number_or(exchange->request(), "msgcount", usual_line_count, INT32_MAX);
    if (const std::string line = exchange->request().parameter("command"); line.empty()) {
        answer(desk::latest_lines(count));
    } else {
        desk::run(line, [count, answer = std::move(answer)](bool, const desk::Lines&) {
            answer(desk::latest_lines(count));
        });
    }
}

void log_page(const ExchangePointer& exchange) {
    with_log(exchange, [=](const desk::Lines& lines) { exchange->respond(page_of(lines)); });
}

void log_json(const ExchangePointer& exchange) {
    with_log(exchange, [=](const desk::Lines& lines) {
        respond(exchange, Json::object({{"command", exchange->request().parameter("command")},
                                        {"msgcount", lines.size()},
                                        {"syslog", Json::array(lines)}}));
    });
}

Json index(const Snapshot& /*machine*/) {
    return Json::object({{"desc", "The first version of Hercules's API"},
                         {"APIs", Json::object({{"cpus", "CPUs and their registers"},
                                                {"psw", "The first CPU's PSW"},
                                                {"version", "The emulator's version"},
                                                {"syslog", "The log; takes command and msgcount"},
                                                {"devices", "The devices"},
                                                {"storage", "Takes address and fullwords"}})}});
}

Json version(const Snapshot& /*machine*/) {
    return Json::object({{"hercules_version", fmt::format("Alcides {}", host->version)},
                         {"modes", Json::array(desk::Lines{"S/370", "ESA/390", "z/Arch"})},
                         {"max_cpu_engines", int{ALC_MAX_CPUS}}});
}

Json numbered(std::string_view stem, const std::vector<std::string>& texts) {
    std::vector<Json::Member> members;
    members.reserve(texts.size());
    for (const std::string& text : texts) {
        members.emplace_back(fmt::format("{}{}", stem, members.size()), text);
    }
    return Json::object(members);
}

Json cpu(const Cpu& cpu) {
    std::string psw = cpu.psw_text();
    std::erase(psw, ' ');
    return Json::object({{"cpuid", fmt::format("CPU{:04}", cpu.address)},
                         {"online", true},
                         {"mode", cpu.architecture_name()},
                         {"percent", cpu.busy_percent},
                         {"PSW", psw},
                         {"general_registers", numbered("GR", texts_of(cpu, cpu.gr))},
                         {"control_registers", numbered("CR", texts_of(cpu, cpu.cr))},
                         {"access_registers", numbered("AR", full_texts_of(cpu.ar))}});
}

Json cpus(const Snapshot& machine) {
    return Json::object({{"cpus", Json::array(machine.cpus, cpu)}});
}

Json psw(const Snapshot& machine) {
    if (machine.cpus.empty()) {
        fail("no CPU is online");
    }
    return Json::object({{"psw", machine.cpus.front().psw_text()}});
}

Json device(const status::Device& device) {
    return Json::object(
        {{"devnum", fmt::format("{:04X}", device.number())},
         {"subchannel", fmt::format("{:04X}", device.subchannel)},
         {"devclass", device.device_class},
         {"devtype", device.type},
         {"status", std::string(device.busy ? "busy " : "") + (device.pending ? "pending " : "")},
         {"assignment", device.description}});
}

Json devices(const Snapshot& machine) {
    return Json::object({{"devices", Json::array(machine.devices, device)}});
}

void storage(const ExchangePointer& exchange) {
    with_snapshot(exchange, [=](const Snapshot& machine) {
        const Request& request = exchange->request();
        const uint64_t address = address_in(request);
        const uint64_t words = number_or(request, "fullwords", 8, most_storage_bytes / 4);
        respond(exchange, Json::object({{"address", fmt::format("{:08X}", address)},
                                        {"fullwords", std::to_string(words)},
                                        {"mainsize", machine.storage_size},
                                        {"storage", storage_in_hex(address, 4 * words)}}));
    });
}

void rates(const ExchangePointer& exchange) {
    exchange->respond(refusal(Status::not_implemented,
                              "Instructions are not counted; /api/status has each CPU's load."));
}

} // namespace hercules

constexpr Route routes[] = {
    {"GET", "/api/status", describe<own::machine>},
    {"GET", "/api/log", own::follow_log},
    {"GET", "/api/storage", own::storage},
    {"POST", "/api/command", own::command},
    {"", "/cgi-bin/tasks/cmd", hercules::command},
    {"", "/cgi-bin/tasks/syslog", hercules::log_page},
    {"", "/cgi-bin/api/v1", describe<hercules::index>},
    {"", "/cgi-bin/api/v1/version", describe<hercules::version>},
    {"", "/cgi-bin/api/v1/cpus", describe<hercules::cpus>},
    {"", "/cgi-bin/api/v1/psw", describe<hercules::psw>},
    {"", "/cgi-bin/api/v1/devices", describe<hercules::devices>},
    {"", "/cgi-bin/api/v1/syslog", hercules::log_json},
    {"", "/cgi-bin/api/v1/storage", hercules::storage},
    {"", "/cgi-bin/api/v1/rates", hercules::rates},
    {"", "/cgi-bin/api/v1/maxrates", hercules::rates},
};

} // namespace

std::span<const Route> machine_routes() { return routes; }

void with_snapshot(const ExchangePointer& exchange, std::function<void(const Snapshot&)> answer) {
    desk::inspect([exchange, answer = std::move(answer)](const Snapshot& machine) {
        if (guarded([&] { answer(machine); }) != ALC_OK) {
            exchange->respond(refusal(Status::bad_request, host->messages->last_failure()));
        }
    });
}

void run_and_respond(const ExchangePointer& exchange, const std::string& line,
                     uint32_t more_flags) {
    const auto done = [=](bool succeeded, const desk::Lines& output) {
        respond(exchange, Json::object({{"ok", succeeded}, {"output", Json::array(output)}}));
    };
    desk::run(line, done, more_flags);
}

} // namespace alcides::http
