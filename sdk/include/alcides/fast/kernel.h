/* The fast tier: what instructions ask of the kernel. Every call is [cpu]. */
#ifndef ALCIDES_FAST_KERNEL_H
#define ALCIDES_FAST_KERNEL_H

#include <alcides/fast/state.h>

enum {
    ALC_FETCH,
    ALC_STORE,
    ALC_CHECK_STORE, /* the exceptions of a store, but no change bit and no PER event */
};

/* Host bytes that stand for guest storage, until the instruction ends. */
typedef struct AlcSpan {
    uint8_t* bytes;
    uint64_t size;
} AlcSpan;

/* What a walk of the DAT tables found. */
typedef struct AlcTranslation {
    uint64_t address;       /* real, or absolute if `large_frame` */
    uint64_t entry_address; /* of the last table entry that the walk fetched or wanted to */
    uint16_t exception;     /* the program-interruption code, or 0 */
    bool beyond_table;      /* the exception is for a table's length, not an invalid bit */
    bool large_frame;
    bool store_protected;
    bool execute_protected;
} AlcTranslation;

/* What access-register translation found. */
typedef struct AlcAddressSpace {
    uint64_t designation; /* the ASCE or segment-table designation */
    uint64_t aste_origin; /* 0 for ALETs 0 and 1 */
    uint16_t exception;
    bool fetch_only;
} AlcAddressSpace;

enum { ALC_THIS_CPU, ALC_ALL_CPUS };

enum { ALC_CLOCK_COMPARATOR, ALC_CPU_TIMER };

enum { ALC_FACILITY_WORDS = 4 };

typedef struct AlcKernelTable {
    uint32_t size;

    /* Interruptions. The kernel nullifies where the code calls for it. */
    ALC_NORETURN void (*program_interruption)(AlcCpu* cpu, uint16_t code);
    void (*supervisor_call)(AlcCpu* cpu, uint8_t number);

    /* The PSW, as 8 bytes or, in z/Architecture, 16. A PSW that is not valid is loaded, and then
     * draws its specification exception. */
    void (*load_psw)(AlcCpu* cpu, const uint8_t* psw, size_t size);
    void (*store_psw)(const AlcCpu* cpu, uint8_t* psw);
    void (*set_system_mask)(AlcCpu* cpu, uint8_t mask);

    /* Follows any direct change to the PSW's modes or to a control register. */
    void (*mode_changed)(AlcCpu* cpu);
    void (*set_prefix)(AlcCpu* cpu, uint64_t prefix);

    /* EXECUTE: runs the instruction at `address` with its second byte ORed with `modifier`. */
    void (*execute)(AlcCpu* cpu, uint64_t address, uint8_t modifier);

    /* The first `size` bytes at `address`, or as many as are in its page. */
    AlcSpan (*access)(AlcCpu* cpu, uint64_t address, uint64_t size, uint8_t space, uint8_t key,
                      uint8_t kind);

    /* The exception that `access` would raise, or 0. It fills in AlcCpu.exception, and `absolute`
     * if translation got that far, but sets no reference or change bit. */
    uint16_t (*test_access)(AlcCpu* cpu, uint64_t address, uint8_t space, uint8_t key, uint8_t kind,
                            uint64_t* absolute);

    /* Table walks that bypass the TLB and never interrupt. */
    AlcTranslation (*translate)(AlcCpu* cpu, uint64_t designation, uint64_t address);
    AlcAddressSpace (*translate_alet)(AlcCpu* cpu, uint32_t alet, uint16_t authorization_index);

    /* Keeps all other CPUs between instructions until this instruction ends. If another CPU is
     * doing the same, this instruction starts over, so call it before changing anything. */
    void (*hold_other_cpus)(AlcCpu* cpu);

    /* ALC_ALL_CPUS needs hold_other_cpus. All three purge the ALB too, where it matters. */
    void (*purge_tlb)(AlcCpu* cpu, uint32_t scope);
    void (*purge_space)(AlcCpu* cpu, uint32_t scope, uint64_t designation);
    void (*purge_frame)(AlcCpu* cpu, uint32_t scope, uint64_t absolute);

    /* The key of the 2K (S/370) or 4K block at an absolute address inside storage. `change_key`
     * replaces the bits in `mask`, returns the old key, and calls hold_other_cpus. */
    uint8_t (*storage_key)(uint64_t absolute);
    uint8_t (*change_key)(AlcCpu* cpu, uint64_t absolute, uint8_t key, uint8_t mask);

    /* Clocks, in TOD units. No two readings of `unique_tod` are equal. */
    uint64_t (*tod)(void);
    uint64_t (*unique_tod)(void);
    void (*set_tod)(uint64_t value);
    uint64_t (*get_timer)(AlcCpu* cpu, uint32_t which);
    void (*set_timer)(AlcCpu* cpu, uint32_t which, uint64_t value);

    /* SIGNAL PROCESSOR. Returns the condition code; with 1, `status` is set. */
    uint32_t (*signal_processor)(AlcCpu* cpu, uint16_t target, uint8_t order, uint64_t parameter,
                                 uint32_t* status);

    /* The ALC_FACILITY_WORDS doublewords that STFLE stores in this CPU's architecture. */
    const uint64_t* (*facilities)(const AlcCpu* cpu);

    const struct AlcEngineTable* engine;
    const struct AlcControlTable* control;
} AlcKernelTable;

#endif
