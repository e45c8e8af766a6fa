/* The fast tier: what the rarer control instructions ask of the kernel. [cpu] unless marked. */
#ifndef ALCIDES_FAST_CONTROL_H
#define ALCIDES_FAST_CONTROL_H

#include <alcides/fast/kernel.h>

/* TOD-clock steering: the TOD clock is the physical clock plus an offset that grows steadily. */
typedef struct AlcEpisode {
    uint64_t start; /* on the physical clock */
    uint64_t base_offset;
    int32_t rate; /* in units of 2 to the power -44 */
} AlcEpisode;

typedef struct AlcControlTable {
    uint32_t size;

    /* For an instruction that has done all its work: whether it ends with a PER event. */
    bool (*ends_with_per_event)(AlcCpu* cpu);

    /* [any] Setting the TOD clock sets the physical clock, and begins an episode with no offset. */
    uint64_t (*physical_clock)(void);
    AlcEpisode (*current_episode)(void);

    /* Needs hold_other_cpus. */
    void (*steer_tod)(AlcEpisode episode);

    /* [section] While branch or mode tracing is on, the newest tracer sees each instruction just
     * before it runs. */
    AlcResult (*add_tracer)(AlcModule* self, AlcHandler tracer);

    /* For an instruction that needs work done while no CPU is inside an instruction. Unless it is
     * `ready`, the CPU rests until `resume` or a reset, and then starts the instruction over. */
    void (*suspend_unless)(AlcCpu* cpu, bool (*ready)(AlcCpu* cpu));

    /* [any] */
    void (*resume)(AlcCpu* cpu);

    const struct AlcGuestTable* guests;

    /* [section] The watcher runs on a CPU's thread between instructions: after each change of its
     * modes, and in S/370 at each step of the interval timer. It may load a PSW. */
    AlcResult (*add_watcher)(AlcModule* self, void (*watcher)(AlcCpu* cpu));

    /* MAXCPU: the addresses below it are those of CPUs, online or not. */
    uint32_t (*installed_cpus)(void);

    /* [control] */
    void (*set_online)(uint32_t address, bool online);
} AlcControlTable;

#endif
