/* Saving and restoring what a guest can see. */
#ifndef ALCIDES_ABI_STATE_H
#define ALCIDES_ABI_STATE_H

#include <alcides/abi/base.h>

/* A stream of bytes that is being either saved or restored, while no CPU runs. */
typedef struct AlcArchive AlcArchive;

/* One function serves both directions, so that they cannot drift apart. */
typedef AlcResult (*AlcTransferState)(void* context, AlcArchive* archive);

typedef struct AlcStateTable {
    uint32_t size;

    /* [section] Names a piece of the module's state. Devices use AlcDeviceType.transfer_state. */
    AlcResult (*add)(AlcModule* self, const char* name, AlcTransferState transfer, void* context);

    /* The rest are for the AlcTransferState that was given the archive. */
    bool (*restoring)(const AlcArchive* archive);

    /* Saves the bytes, or overwrites them. Fails when too few are left to restore. */
    AlcResult (*transfer)(AlcArchive* archive, void* bytes, size_t size);
} AlcStateTable;

#endif
