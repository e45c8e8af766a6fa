#include "core/cpu/saved_state.hpp"

#include "core/cpu/clocks.hpp"
#include "core/cpu/configuration.hpp"
#include "core/cpu/cpus.hpp"
#include "core/cpu/interruptions.hpp"
#include "core/cpu/psw.hpp"
#include "core/cpu/status.hpp"
#include "core/storage/frames.hpp"

#include <alcides/messages.hpp>
#include <alcides/state.hpp>

namespace alcides::cpu {
namespace {

template <class T> void transfer_atomic(Archive& archive, std::atomic<T>& atomic) {
    T value = atomic;
    archive(value);
    if (archive.restoring()) {
        atomic = value;
    }
}

// Field by field, since the layout of AlcCpu changes between releases.
void transfer_processor(Archive& archive, Processor& cpu) {
    uint8_t psw[16]{};
    store_psw(cpu, psw);
    uint64_t timer = cpu_timer(cpu);
    bool stopped = cpu.stopped;

    archive(psw, timer, stopped, cpu.gr, cpu.vr, cpu.ar, cpu.cr, cpu.fpc, cpu.prefix,
            cpu.tod_programmable, cpu.breaking_event_address, cpu.timers.clock_comparator);
    transfer_atomic(archive, cpu.pending);
    transfer_atomic(archive, cpu.emergency_senders);
    transfer_atomic(archive, cpu.external_caller);

    if (archive.restoring()) {
        stop(cpu);
        if (cpu.prefix % 4096 != 0 || !storage::contains(cpu.prefix, 4096)) {
            cpu.prefix = 0;
            fail("the saved prefix of CPU {:02X} is outside storage", cpu.address);
        }
        load_psw(cpu, psw, psw_size(cpu));
        set_cpu_timer(cpu, timer);
        cpu.pending |= pending::floating;
        if (!stopped) {
            start(cpu);
        }
    }
}

void transfer_machine(Archive& archive) {
    Architecture installed = installed_architecture();
    Architecture current{static_cast<uint8_t>(current_architecture())};
    uint64_t clock = tod();
    uint32_t service_signal = pending_service_signal();
    archive(installed, current, clock, service_signal);
    if (archive.restoring()) {
        if (installed > Architecture::zarch || current > installed) {
            fail("the saved architecture is unknown");
        }
        install_architecture(installed);
        switch_architecture(current);
        set_tod(clock);
        reset_service_signal();
        raise_service_signal(service_signal);
    }

    storage::transfer_state(archive);
    for (uint32_t address = 0; address < ALC_MAX_CPUS; ++address) {
        bool is_online = find_processor(address) != nullptr;
        archive(is_online);
        set_online(address, is_online);
        if (is_online) {
            transfer_processor(archive, *find_processor(address));
        }
    }
    forget_translations();
}

} // namespace

void add_saved_state() { add_state<transfer_machine>("CPUs and storage"); }

} // namespace alcides::cpu
