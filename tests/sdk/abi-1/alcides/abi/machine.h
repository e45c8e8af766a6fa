/* The machine as a whole, as a service processor sees it. */
#ifndef ALCIDES_ABI_MACHINE_H
#define ALCIDES_ABI_MACHINE_H

#include <alcides/abi/base.h>

enum { ALC_MAX_CPUS = 64 };

enum { ALC_CPU_OFFLINE, ALC_CPU_STOPPED, ALC_CPU_WAITING, ALC_CPU_RUNNING };

enum {
    ALC_RESET_NORMAL = 0,
    ALC_RESET_CLEAR = 1 << 0,    /* also clears storage, keys and registers */
    ALC_RESET_FOR_LOAD = 1 << 1, /* the reset that begins an IPL; leaves z/Architecture mode */
};

/* What observers are told. They ignore values that they do not know. */
enum { ALC_ON_SUBSYSTEM_RESET };

typedef void (*AlcObserver)(void* context, uint32_t event);

typedef struct AlcMachineTable {
    uint32_t size;

    /* [any] The architecture that the CPUs are in now. */
    uint32_t (*architecture)(void);

    /* [any] One of ALC_CPU_..., for any address below ALC_MAX_CPUS. */
    uint32_t (*cpu_state)(uint32_t address);

    /* [any] In bytes. */
    uint64_t (*storage_size)(void);

    /* [any] Absolute storage, with no key check, setting the reference and change bits. They are
     * false, and move nothing, if any byte is outside storage. */
    bool (*read_storage)(uint64_t address, void* bytes, size_t size);
    bool (*write_storage)(uint64_t address, const void* bytes, size_t size);

    /* [any] Makes a service signal pending. Parameters that meet are ORed together. */
    void (*raise_service_signal)(uint32_t parameter);

    /* [any] The parameter of the pending service signal, or 0. */
    uint32_t (*pending_service_signal)(void);

    /* [control] Stops and resets all CPUs and the channel subsystem. */
    void (*reset)(uint32_t flags);

    /* [control] Ends an IPL: the first CPU loads the PSW at absolute 0 and starts. */
    AlcResult (*start_from_ipl_psw)(void);

    /* [any] The eight EBCDIC bytes of LOADPARM. */
    void (*load_parameter)(uint8_t parameter[8]);

    /* [any] The 256-byte tables of CODEPAGE. The addresses never change. */
    const uint8_t* (*host_to_guest)(void);
    const uint8_t* (*guest_to_host)(void);

    /* [section] The observer runs while no CPU does. */
    AlcResult (*observe)(AlcModule* self, AlcObserver observer, void* context);
} AlcMachineTable;

#endif
