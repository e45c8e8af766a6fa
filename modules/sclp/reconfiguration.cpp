#include "reconfiguration.hpp"

#include <alcides/fast/control.hpp>
#include <alcides/machine.hpp>
#include <alcides/operations.hpp>

#include <atomic>

namespace alcides::sclp {
namespace {

struct Change {
    uint32_t command;

    [[nodiscard]] bool is_one() const { return (command & 0xFFFE'00FF) == 0x0010'0001; }
    [[nodiscard]] bool online() const { return bit(command, 15); }
    [[nodiscard]] uint32_t address() const { return bits(command, 16, 23); }

    [[nodiscard]] bool is_installed() const {
        return address() < kernel_control().installed_cpus();
    }
    [[nodiscard]] bool is_made() const {
        return (the_machine().cpu_state(address()) != ALC_CPU_OFFLINE) == online();
    }
};

struct Request {
    std::atomic<Cpu*> cpu = nullptr;
    std::atomic<uint32_t> command = 0;
} requests[ALC_MAX_CPUS];

void make_changes() {
    for (Request& request : requests) {
        if (Cpu* const cpu = request.cpu.exchange(nullptr)) {
            const Change change{request.command};
            kernel_control().set_online(change.address(), change.online());
            kernel_control().resume(cpu);
        }
    }
}

} // namespace

void reconfigure(Cpu& cpu, uint32_t command) {
    const Change change{command};
    if (change.is_one() && change.is_installed() && change.address() != cpu.address &&
        !change.is_made()) {
        requests[cpu.address].command = command;
        requests[cpu.address].cpu = &cpu;
        call_in_control<make_changes>();
        // The change waits for this CPU to leave the instruction, so it cannot be ready yet.
        kernel_control().suspend_unless(&cpu, [](AlcCpu* /*cpu*/) { return false; });
    }
}

std::optional<Response> reconfiguration_outcome(uint32_t command) {
    const Change change{command};
    if (!change.is_one()) {
        return std::nullopt;
    }
    return !change.is_installed() ? Response::invalid_resource
           : change.is_made()     ? Response::complete
                                  : Response::required_resource;
}

} // namespace alcides::sclp
