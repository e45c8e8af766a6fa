/* The log, and the cause of a failure. */
#ifndef ALCIDES_ABI_MESSAGES_H
#define ALCIDES_ABI_MESSAGES_H

#include <alcides/abi/base.h>

typedef struct AlcMessageTable {
    uint32_t size;

    /* [any] Logs each line of `text` behind `id`, such as "HHC54001E". A NULL id logs bare lines.
     */
    void (*write)(const char* id, const char* text);

    /* [any] Records why this thread's current call fails, and returns ALC_FAILED. The kernel adds
     * where it happened: the file and line, the command or the device. */
    AlcResult (*fail)(const char* cause);

    /* [any] The cause that this thread recorded last. Good until its next failure. */
    const char* (*last_failure)(void);
} AlcMessageTable;

#endif
