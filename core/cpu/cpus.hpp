// What the rest of the kernel asks of the CPUs.
#pragma once

#include <alcides/abi/instructions.h>
#include <alcides/fast/kernel.h>

namespace alcides::cpu {

extern const AlcInstructionTable instruction_table;
extern const AlcCpuTable accessor_table;
extern const AlcKernelTable kernel_table;

// Builds the default machine, and adds the statements, commands and state of CPUs and storage.
void initialize();
void shut_down();

// While one of these lives, every CPU is between instructions. It nests. Not for CPU threads.
class Pause {
public:
    Pause();
    Pause(const Pause&) = delete;
    Pause& operator=(const Pause&) = delete;
    ~Pause();
};

// Under a Pause: forgets what a module added, and then makes all changes take effect.
void withdraw(const AlcModule* module);
void rebuild_dispatch_tables();

// These four serve AlcMachineTable.
uint32_t current_architecture();
uint32_t state_of(uint32_t address);
void raise_service_signal(uint32_t parameter);
uint32_t pending_service_signal();

// Under a Pause: the CPUs' and storage's share of a system reset, with ALC_RESET_... flags.
void reset_all(uint32_t flags);

// Under a Pause: the CPU that commands address, which is also the one that an IPL starts.
AlcCpu& target();

// Throws if the PSW at absolute 0 is not valid.
void start_from_ipl_psw();

// From any thread, once channel::io_interruption_waiting or channel_report_waiting has become true.
void announce_io_interruption();
void announce_channel_report();

} // namespace alcides::cpu
