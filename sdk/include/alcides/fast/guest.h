/* The fast tier: interpretive execution. Inside one instruction of a host CPU, the kernel runs a
 * guest CPU with its own registers, timers and TLB, on the same instruction handlers. */
#ifndef ALCIDES_FAST_GUEST_H
#define ALCIDES_FAST_GUEST_H

#include <alcides/fast/kernel.h>

typedef struct AlcGuest {
    uint32_t architecture;

    /* Guest absolute addresses up to `limit` lie from `origin` on in the host's primary space, or
     * unless `pageable` in its absolute storage. */
    uint64_t origin;
    uint64_t limit;
    bool pageable;

    bool purges_tlb; /* it was last run for another guest, or this guest's tables have changed */
    bool has_interval_timer;
    uint64_t epoch; /* what the guest's TOD clock is ahead of the host's */

    /* The kernel takes these at the start, and puts them back at the end. */
    uint8_t psw[16];
    uint64_t cpu_timer;
    uint64_t clock_comparator;
    bool interval_timer_pending;

    /* Set by a filter or a callback: the guest takes no further interruption. */
    bool intercepted;

    /* Asked between instructions: often, and at once after `mode_changed`. */
    bool (*goes_on)(AlcCpu* guest);

    /* An external interruption is due. If this is true, the guest does not take it. */
    bool (*intercepts_external)(AlcCpu* guest, uint16_t code);

    /* Null to let the guest take the program interruption. Otherwise bytes 140 to 183 from there
     * get what the guest's assigned locations would. */
    uint8_t* (*intercepts_program)(AlcCpu* guest, uint16_t code);
} AlcGuest;

/* In place of an opcode: all that have no instruction. */
enum { ALC_UNASSIGNED_OPCODES = 0 };

typedef struct AlcGuestTable {
    uint32_t size;

    /* [section] In guests, `filter` runs in place of whatever has this opcode, and can find that
     * with AlcEngineTable.decode. It must cover all that would act on the host's machine. */
    AlcResult (*add_filter)(AlcModule* self, uint16_t opcode, AlcHandler filter);

    /* [cpu] For setting the registers and the prefix before `run`, and reading them after it. */
    AlcCpu* (*cpu)(AlcCpu* host);

    /* [cpu] Runs the guest until `goes_on` is false or the kernel wants the host. If the host
     * cannot give the guest a page, the guest's instruction is nullified, and this returns the
     * host's exception, with its details in the host's AlcCpu. */
    uint16_t (*run)(AlcCpu* host, AlcGuest* guest);
} AlcGuestTable;

#endif
