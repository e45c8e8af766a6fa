/* The one symbol that a module exports, and the tables that it gets in return. */
#ifndef ALCIDES_ABI_MODULE_H
#define ALCIDES_ABI_MODULE_H

#include <alcides/abi/base.h>

typedef struct AlcLoaderTable {
    uint32_t size;

    /* [section] Fails unless the kernel or a module offers `name` at this version and size. The
     * provider then stays loaded for as long as this module does. */
    AlcResult (*require)(AlcModule* self, const char* name, const char* version, size_t size);

    /* [section] Offers something that other modules can require. */
    AlcResult (*offer)(AlcModule* self, const char* name, const char* version, size_t size);

    /* [section] Puts `address` on top of the stack of symbols called `name`. */
    AlcResult (*add_symbol)(AlcModule* self, const char* name, const void* address);

    /* [control] The newest symbol of that name, or NULL. Good until the resolver runs again. */
    const void* (*find_symbol)(AlcModule* self, const char* name);

    /* [control] The symbol beneath this module's own, or NULL. Good until the resolver runs again.
     */
    const void* (*find_symbol_beneath)(AlcModule* self, const char* name);
} AlcLoaderTable;

/* Everything that the kernel offers. It outlives every module. */
typedef struct AlcHost {
    uint32_t size;
    uint32_t abi_version;
    const char* version;
    const AlcLoaderTable* loader;
    const struct AlcMessageTable* messages;
    const struct AlcCommandTable* commands;
    const struct AlcEventTable* events;
    const struct AlcStateTable* state;
    const struct AlcMachineTable* machine;
    const struct AlcDeviceTable* devices;
    const struct AlcInstructionTable* instructions;
    const struct AlcCpuTable* cpu;

    /* The fast tier: see alcides/fast/state.h before using these. */
    const struct AlcKernelTable* kernel;
    const struct AlcChannelTable* channel;

    const struct AlcOperationsTable* operations;
} AlcHost;

typedef AlcResult (*AlcSection)(const AlcHost* host, AlcModule* self);

/* Sections run in the order of their fields while no CPU runs, and any may be NULL. When one
 * fails, the load is undone. */
typedef struct AlcModuleDescriptor {
    uint32_t size;
    uint32_t abi_version;
    const char* name;
    const char* version;
    const char* summary;

    AlcSection dependency;   /* what the module requires and offers */
    AlcSection registration; /* symbols, commands, observers and saved state */
    AlcSection resolver;     /* finds symbols; runs again after every load and unload */
    AlcSection device;       /* device types */
    AlcSection instruction;  /* instructions and facilities */
    AlcSection final;        /* before unload and at shutdown; ends the module's own threads */
} AlcModuleDescriptor;

#ifdef __cplusplus
#define ALC_EXPORT extern "C" __attribute__((visibility("default")))
#else
#define ALC_EXPORT __attribute__((visibility("default")))
#endif

/* A module defines: ALC_EXPORT const AlcModuleDescriptor alcides_module = {...}; */
#define ALC_MODULE_SYMBOL "alcides_module"

#endif
