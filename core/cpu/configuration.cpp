#include "core/cpu/configuration.hpp"

#include "core/cpu/alarms.hpp"
#include "core/cpu/clocks.hpp"
#include "core/cpu/commands/commands.hpp"
#include "core/cpu/control_table.hpp"
#include "core/cpu/cpus.hpp"
#include "core/cpu/dispatch.hpp"
#include "core/cpu/engines.hpp"
#include "core/cpu/guest.hpp"
#include "core/cpu/interruptions.hpp"
#include "core/cpu/observation.hpp"
#include "core/cpu/psw.hpp"
#include "core/cpu/rendezvous.hpp"
#include "core/cpu/run_loop.hpp"
#include "core/cpu/saved_state.hpp"
#include "core/cpu/status.hpp"
#include "core/storage/frames.hpp"

#include <alcides/messages.hpp>

#include <algorithm>
#include <memory>
#include <thread>
#include <vector>

namespace alcides::cpu {
namespace {

constexpr uint64_t default_storage = 2 << 20;

struct Slot {
    std::unique_ptr<Processor> owner;
    std::atomic<bool> online = false;
    std::thread thread;
};

Slot slots[ALC_MAX_CPUS];
std::vector<Processor*> online_processors;
Processor* allocated_processors[ALC_MAX_CPUS];
std::atomic<size_t> allocated_count = 0;
uint32_t target_address = 0;

std::atomic<Architecture> installed = Architecture::zarch;
std::atomic<Architecture> current = Architecture::zarch;

uint8_t page_shift_of(Architecture architecture) {
    return architecture == Architecture::s370 ? 11 : 12;
}

void adopt_architecture(Processor& cpu) {
    cpu.architecture = static_cast<uint8_t>(current.load());
    cpu.page_shift = page_shift_of(current);
    cpu.dispatch = &dispatch_table(current);
}

void bring_online(Slot& slot, uint32_t address) {
    if (!slot.owner) {
        slot.owner = std::make_unique<Processor>(address);
        allocated_processors[allocated_count] = slot.owner.get();
        ++allocated_count;
    }
    Processor& cpu = *slot.owner;
    add_alarm(cpu);
    adopt_architecture(cpu);
    clear_registers(cpu);
    initial_cpu_reset(cpu);
    cpu.pending = pending::floating;
    if (!slot.thread.joinable()) {
        slot.thread = std::thread{run_cpu, std::ref(cpu)};
    }
}

} // namespace

Processor::Processor(uint16_t cpu_address) : Cpu{} {
    address = cpu_address;
    empty_tlb = tlbs.empty();
}

std::span<Processor* const> online() { return online_processors; }

Processor* find_processor(uint32_t address) {
    return address < ALC_MAX_CPUS && slots[address].online ? slots[address].owner.get() : nullptr;
}

std::span<Processor* const> allocated() { return {allocated_processors, allocated_count}; }

void call_all(uint32_t reasons) {
    for (Processor* const cpu : allocated()) {
        cpu->call(reasons);
    }
}

void make_pending_on_all(uint32_t conditions) {
    for (Processor* const cpu : allocated()) {
        cpu->make_pending(conditions);
    }
}

void set_online(uint32_t address, bool wanted) {
    Slot& slot = slots[address];
    if (slot.online == wanted) {
        return;
    }
    if (wanted) {
        installed_cpus = std::max<uint64_t>(installed_cpus, address + 1);
        bring_online(slot, address);
    } else {
        stop(*slot.owner);
    }
    slot.online = wanted;
    online_processors.clear();
    for (const Slot& each : slots) {
        if (each.online) {
            online_processors.push_back(each.owner.get());
        }
    }
    // An engine may leave out interlocks while there is one CPU.
    forget_translations();
}

uint64_t host_time_used(uint32_t address) {
    clockid_t clock{};
    timespec used{};
    if (pthread_getcpuclockid(slots[address].thread.native_handle(), &clock) == 0) {
        clock_gettime(clock, &used);
    }
    return static_cast<uint64_t>(used.tv_sec * 1'000'000'000 + used.tv_nsec);
}

void select_target(uint32_t address) { target_address = address; }

AlcCpu& target() {
    if (online_processors.empty()) {
        fail("no CPU is online; NUMCPU sets how many are");
    }
    Processor* const cpu = find_processor(target_address);
    return cpu != nullptr ? *cpu : *online_processors.front();
}

Architecture installed_architecture() { return installed; }
uint32_t current_architecture() { return static_cast<uint32_t>(current.load()); }

void switch_architecture(Architecture architecture) {
    current = architecture;
    storage::set_page_shift(page_shift_of(architecture));
    for (Processor* const cpu : online()) {
        adopt_architecture(*cpu);
    }
    forget_translations();
}

void install_architecture(Architecture architecture) {
    installed = architecture;
    const bool changes = current != architecture;
    switch_architecture(architecture);
    rebuild_dispatch_tables();
    if (changes) {
        std::for_each(online().begin(), online().end(), [](auto* cpu) { initial_cpu_reset(*cpu); });
    }
}

void forget_translations() {
    for (Processor* const cpu : online()) {
        cpu->guest.reset();
        cpu->tlbs.purge_all();
        mode_changed(*cpu);
    }
    restart_engine();
}

uint32_t state_of(uint32_t address) {
    const Processor* const cpu = find_processor(address);
    if (cpu == nullptr) {
        return ALC_CPU_OFFLINE;
    }
    return cpu->stopped ? ALC_CPU_STOPPED : cpu->asleep ? ALC_CPU_WAITING : ALC_CPU_RUNNING;
}

void reset_all(uint32_t flags) {
    const bool clear = (flags & ALC_RESET_CLEAR) != 0;
    const bool load = (flags & ALC_RESET_FOR_LOAD) != 0;
    const Architecture before = current;
    if (clear) {
        storage::clear();
    }
    switch_architecture(load ? std::min(installed.load(), Architecture::esa390) : before);
    reset_service_signal();
    for (Processor* const cpu : online()) {
        if (clear) {
            clear_registers(*cpu);
        }
        if (clear || current != before || (load && cpu == &target())) {
            initial_cpu_reset(*cpu);
        } else {
            cpu_reset(*cpu);
        }
    }
}

void start_from_ipl_psw() {
    Processor& cpu = processor(&target());
    load_psw(cpu, storage::bytes_at(0), 8);
    if (!psw_is_valid(cpu)) {
        fail("the IPL PSW {} is not valid in {} mode; check ARCHMODE", psw_text(cpu),
             architecture_names[cpu.architecture]);
    }
    start(cpu);
}

void withdraw(const AlcModule* module) {
    withdraw_instructions(module);
    withdraw_engines(module);
    withdraw_observers(module);
    withdraw_guest_filters(module);
    // What they wait for may have gone; if not, they suspend again.
    std::for_each(online().begin(), online().end(), [](Processor* cpu) { resume(cpu); });
}

void initialize() {
    const Pause pause;
    storage::resize(default_storage);
    set_tod_from_host(0);
    start_alarms();
    rebuild_dispatch_tables();
    set_online(0, true);
    add_cpu_commands();
    add_saved_state();
}

void shut_down() {
    {
        const Pause pause;
        for (uint32_t address = 0; address < ALC_MAX_CPUS; ++address) {
            set_online(address, false);
        }
    }
    stop_alarms();
    dismiss_cpu_threads();
    for (Slot& slot : slots) {
        if (slot.thread.joinable()) {
            slot.thread.join();
        }
    }
}

} // namespace alcides::cpu
