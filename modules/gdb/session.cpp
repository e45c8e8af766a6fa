#include "session.hpp"

#include "packets.hpp"
#include "registers.hpp"
#include "watcher.hpp"

#include <alcides/bits.hpp>
#include <alcides/machine.hpp>
#include <alcides/words.hpp>

#include <algorithm>
#include <utility>

namespace alcides::gdb {
namespace {

// GDB's own numbers.
namespace signal {
constexpr unsigned interrupt = 2;
constexpr unsigned trap = 5;
constexpr unsigned stop = 17;
} // namespace signal

constexpr const char* ok = "OK";
constexpr const char* error = "E01";
constexpr const char* unsupported = "";

// The smallest page of any architecture.
constexpr uint64_t page_size = 2048;

std::vector<uint32_t> online_cpus() {
    std::vector<uint32_t> cpus;
    for (uint32_t address = 0; address < ALC_MAX_CPUS; ++address) {
        if (the_machine().cpu_state(address) != ALC_CPU_OFFLINE) {
            cpus.push_back(address);
        }
    }
    return cpus;
}

bool is_stopped(uint32_t cpu) { return the_machine().cpu_state(cpu) <= ALC_CPU_STOPPED; }

// Thread 0 means any.
uint32_t thread_of(uint32_t cpu) { return cpu + 1; }

uint32_t cpu_of(std::string_view thread) {
    return static_cast<uint32_t>(hexadecimal("the thread", thread, ALC_MAX_CPUS)) - 1;
}

AlcCpuStatus status_of(uint32_t cpu) {
    const auto status = cpu_status(cpu);
    if (!status) {
        fail("CPU {} is offline", cpu);
    }
    return *status;
}

struct Range {
    uint64_t start;
    uint64_t size;

    // "START,SIZE"
    explicit Range(std::string_view text)
        : start(hexadecimal("the address", Option{text, ','}.name)),
          size(hexadecimal("the length", Option{text, ','}.value, most_packet_bytes)) {}
};

// Page by page, until `move(absolute, offset, size)` or a translation fails. Returns how far.
template <class Move> size_t transfer(uint32_t cpu, Range range, Move move) {
    size_t done = 0;
    while (done < range.size) {
        const uint64_t logical = range.start + done;
        const size_t size = std::min(range.size - done, page_size - logical % page_size);
        uint64_t absolute = 0;
        if (!operations().translate(cpu, logical, &absolute) || !move(absolute, done, size)) {
            break;
        }
        done += size;
    }
    return done;
}

// "TYPE,ADDRESS,KIND". Types 0 and 1 are breakpoints, and the others watchpoints.
const char* change_breakpoint(bool insert, std::string_view operands) {
    const Option type(operands, ',');
    if (type.name != "0" && type.name != "1") {
        return unsupported;
    }
    const uint64_t address = Range(type.value).start;
    if (insert) {
        return insert_breakpoint(address) ? ok : error;
    }
    remove_breakpoint(address);
    return ok;
}

} // namespace

Session::Session() {
    stop_all();
    if (const std::vector<uint32_t> cpus = online_cpus(); !cpus.empty()) {
        cpu_ = cpus.front();
    }
}

Session::~Session() {
    guarded([this] { halt(signal::stop); });
    remove_all_breakpoints();
    for (const uint32_t cpu : cpus_to_resume_) {
        operations().set_running(cpu, true);
    }
}

std::optional<std::string> Session::answer(std::string_view packet) {
    if (packet == interrupt_packet) {
        return running_ ? std::optional{halt(signal::interrupt)} : std::nullopt;
    }
    std::optional<std::string> reply = error;
    guarded([&] { reply = obey(packet.at(0), packet.substr(1)); });
    return reply;
}

std::optional<std::string> Session::obey(char verb, std::string_view operands) {
    switch (verb) {
    case '?': return halt(signal::trap);
    case 'q': return query(operands);
    case 'g': return to_hex(pack_registers(status_of(cpu_)));
    case 'G': {
        AlcCpuStatus status = status_of(cpu_);
        unpack_registers(from_hex(operands), status);
        return operations().set_cpu(cpu_, &status) ? ok : error;
    }
    case 'm': return read_storage(operands);
    case 'M': write_storage(operands); return ok;
    case 'H': choose_cpu(operands); return ok;
    case 'T': return cpu_status(cpu_of(operands)) ? ok : error;
    case 'Z':
    case 'z': return change_breakpoint(verb == 'Z', operands);
    case 'c':
    case 'C': resume(); return std::nullopt;
    case 's':
    case 'S': step(); return std::nullopt;
    case 'D': return ok;
    default: return unsupported;
    }
}

std::string Session::query(std::string_view text) const {
    constexpr std::string_view read_description = "Xfer:features:read:target.xml:";
    if (text.starts_with("Supported")) {
        return fmt::format("PacketSize={:x};qXfer:features:read+;swbreak+", most_packet_bytes);
    }
    if (text.starts_with(read_description)) {
        const Range range(text.substr(read_description.size()));
        const std::string whole = target_description();
        const bool last = range.start + range.size >= whole.size();
        return (last ? 'l' : 'm') + whole.substr(range.start, range.size);
    }
    if (text == "fThreadInfo") {
        std::string list;
        for (const uint32_t cpu : online_cpus()) {
            list += fmt::format("{}{:x}", list.empty() ? 'm' : ',', thread_of(cpu));
        }
        return list;
    }
    if (text == "C") {
        return fmt::format("QC{:x}", thread_of(cpu_));
    }
    if (text == "sThreadInfo") {
        return "l";
    }
    return text == "Attached" ? "1" : unsupported;
}

std::string Session::read_storage(std::string_view operands) const {
    const Range range(operands);
    std::vector<uint8_t> bytes(range.size);
    bytes.resize(transfer(cpu_, range, [&](uint64_t absolute, size_t offset, size_t size) {
        return the_machine().read_storage(absolute, &bytes[offset], size);
    }));
    return bytes.empty() ? error : to_hex(bytes);
}

// "START,SIZE:BYTES"
void Session::write_storage(std::string_view operands) const {
    const Option parts(operands, ':');
    const Range range(parts.name);
    const std::vector<uint8_t> bytes = from_hex(parts.value);
    const auto write = [&](uint64_t absolute, size_t offset, size_t size) {
        return the_machine().write_storage(absolute, &bytes[offset], size);
    };
    if (bytes.size() != range.size || transfer(cpu_, range, write) != range.size) {
        fail("not all of the bytes were stored");
    }
}

// "gTHREAD" or "cTHREAD"
void Session::choose_cpu(std::string_view operands) {
    const std::string_view thread = operands.substr(1);
    const bool any = thread == "0" || thread == "-1";
    if (operands.starts_with('c')) {
        cpu_to_step_ = any ? std::nullopt : std::optional{cpu_of(thread)};
    } else if (!any) {
        cpu_ = cpu_of(thread);
    }
}

// A machine that has just been reset has nothing to run, and waits for the operator's IPL.
void Session::resume() {
    const AlcCpuStatus status = status_of(cpu_);
    const bool has_psw =
        std::any_of(status.psw, std::end(status.psw), [](auto byte) { return byte != 0; });
    if (cpus_to_resume_.empty() && has_psw) {
        cpus_to_resume_.insert(cpu_);
    }
    take_activity();
    running_ = true;
    has_run_ = !cpus_to_resume_.empty();
    for (const uint32_t cpu : std::exchange(cpus_to_resume_, {})) {
        operations().set_running(cpu, true);
    }
}

// The clocks run on while the user thinks, so every step would otherwise enter a timer's handler.
void Session::step() {
    constexpr uint8_t io_and_external = 0x03;
    cpu_ = cpu_to_step_.value_or(cpu_);
    AlcCpuStatus status = status_of(cpu_);
    const bool waiting = bit(load_big<uint16_t>(status.psw), 14);
    const uint8_t masks = in_basic_control_mode(status) ? UINT8_MAX : io_and_external;
    const uint8_t held = waiting ? 0 : status.psw[0] & masks;
    status.psw[0] ^= held;
    operations().set_cpu(cpu_, &status);
    arm_step(cpu_, held);
    running_ = has_run_ = true;
    operations().set_running(cpu_, true);
}

std::optional<std::string> Session::check_for_stop() {
    if (!running_) {
        return std::nullopt;
    }
    // In this order, since a CPU notes its trap before it stops.
    const std::vector<uint32_t> cpus = online_cpus();
    has_run_ = take_activity() || has_run_;
    const bool all_stopped = has_run_ && std::all_of(cpus.begin(), cpus.end(), is_stopped);
    if (const std::optional<Trap> trap = take_trap()) {
        cpu_ = trap->cpu;
        cpus_to_resume_.insert(cpu_);
        return halt(signal::trap, trap->at_breakpoint ? "swbreak:;" : "");
    }
    return all_stopped ? std::optional{halt(signal::stop)} : std::nullopt;
}

void Session::stop_all() {
    for (const uint32_t cpu : online_cpus()) {
        if (!is_stopped(cpu)) {
            operations().set_running(cpu, false);
            cpus_to_resume_.insert(cpu);
        }
    }
}

std::string Session::halt(unsigned signal, std::string_view detail) {
    stop_all();
    running_ = false;
    // A second CPU that has met a breakpoint will meet it again.
    while (const std::optional<Trap> trap = take_trap()) {
        cpus_to_resume_.insert(trap->cpu);
    }
    if (const uint8_t held = disarm_step(); held != 0) {
        AlcCpuStatus status = status_of(cpu_);
        status.psw[0] |= held;
        operations().set_cpu(cpu_, &status);
    }
    return fmt::format("T{:02x}thread:{:x};{}", signal, thread_of(cpu_), detail);
}

} // namespace alcides::gdb
