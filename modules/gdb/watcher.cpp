#include "watcher.hpp"

#include <alcides/failure.hpp>
#include <alcides/fast/cpu.hpp>
#include <alcides/fast/engine.h>

#include <algorithm>
#include <atomic>
#include <deque>
#include <mutex>
#include <span>

namespace alcides::gdb {
namespace {

constexpr uint32_t no_cpu = UINT32_MAX;
constexpr size_t most_breakpoints = 64;

// Atomic, since the operator can start a CPU at any time.
std::atomic<uint64_t> breakpoints[most_breakpoints];
std::atomic<size_t> breakpoint_count = 0;
std::atomic<uint32_t> stepping_cpu = no_cpu;
std::atomic<uint8_t> held_interruptions = 0;
std::atomic<bool> active = false;

std::mutex mutex;
std::deque<Trap> traps;
void (*report_trap)() = nullptr;

std::atomic<uint64_t>* find_breakpoint(uint64_t address) {
    const std::span all{breakpoints, breakpoint_count};
    const auto found = std::find(all.begin(), all.end(), address);
    return found != all.end() ? &*found : nullptr;
}

// A CPU obeys its own order at the next instruction boundary, before any interruption.
void stop_self(Cpu& cpu, bool at_breakpoint) {
    constexpr uint8_t stop_order = 5;
    uint32_t status = 0;
    kernel().signal_processor(&cpu, cpu.address, stop_order, 0, &status);
    const std::scoped_lock lock(mutex);
    traps.push_back({cpu.address, at_breakpoint});
    report_trap();
}

void step(Cpu& cpu) {
    stop_self(cpu, false);
    cpu.psw.system_mask |= disarm_step();
    cpu.mode_changed();
    kernel().engine->interpret_one(&cpu);
}

void run(AlcCpu* raw) {
    Cpu& cpu = *static_cast<Cpu*>(raw);
    active.store(true, std::memory_order_relaxed);
    if (stepping_cpu == cpu.address) {
        step(cpu);
        return;
    }
    while (!cpu.wanted_by_kernel()) {
        if (breakpoint_count == 0) {
            kernel().engine->interpret_to_branch(&cpu);
        } else if (find_breakpoint(cpu.psw.address) == nullptr) {
            kernel().engine->interpret_one(&cpu);
        } else {
            stop_self(cpu, true);
        }
    }
}

} // namespace

void add_watcher(void (*on_trap)()) {
    report_trap = on_trap;
    AlcEngine engine{};
    engine.size = sizeof engine;
    engine.run = run;
    check(kernel().engine->add(self, &engine));
}

bool insert_breakpoint(uint64_t address) {
    if (find_breakpoint(address) == nullptr && breakpoint_count < most_breakpoints) {
        breakpoints[breakpoint_count] = address;
        ++breakpoint_count;
    }
    return find_breakpoint(address) != nullptr;
}

void remove_breakpoint(uint64_t address) {
    if (std::atomic<uint64_t>* const place = find_breakpoint(address)) {
        *place = breakpoints[breakpoint_count - 1].load();
        --breakpoint_count;
    }
}

void remove_all_breakpoints() { breakpoint_count = 0; }

void arm_step(uint32_t cpu, uint8_t interruptions) {
    held_interruptions = interruptions;
    stepping_cpu = cpu;
}

uint8_t disarm_step() {
    stepping_cpu = no_cpu;
    return held_interruptions.exchange(0);
}

std::optional<Trap> take_trap() {
    const std::scoped_lock lock(mutex);
    if (traps.empty()) {
        return std::nullopt;
    }
    const Trap oldest = traps.front();
    traps.pop_front();
    return oldest;
}

bool take_activity() { return active.exchange(false); }

} // namespace alcides::gdb
