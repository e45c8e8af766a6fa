/* The one event loop that serves all sockets and timers. Its callbacks must not block. */
#ifndef ALCIDES_ABI_EVENTS_H
#define ALCIDES_ABI_EVENTS_H

#include <alcides/abi/base.h>

/* A descriptor being watched, or a timer. */
typedef struct AlcEvent AlcEvent;

enum { ALC_READABLE = 1 << 0, ALC_WRITABLE = 1 << 1 };

typedef void (*AlcReadyCallback)(void* context, uint32_t ready);

typedef struct AlcEventTable {
    uint32_t size;

    /* [any] Calls back for as long as the descriptor is ready in a way that `interest` names. An
     * error or hang-up counts as ready. The descriptor stays the caller's, to close after
     * `cancel`. NULL on failure. */
    AlcEvent* (*watch)(AlcModule* self, int descriptor, uint32_t interest,
                       AlcReadyCallback callback, void* context);

    /* [any] Never waits. */
    void (*set_interest)(AlcEvent* watch, uint32_t interest);

    /* [any] A timer that is not yet armed. */
    AlcEvent* (*timer)(AlcModule* self, AlcCallback callback, void* context);

    /* [any] Calls back once, after the delay, in place of any earlier arming. Never waits. */
    void (*arm)(AlcEvent* timer, uint64_t nanoseconds);

    /* [any] Ends a watch or timer, from its own callback too. On another thread than the loop's
     * it waits for a running callback, so hold no lock that the callback takes. */
    void (*cancel)(AlcEvent* event);

    /* [any] Runs the callback on the loop's thread and waits for it. */
    void (*call)(AlcCallback callback, void* context);
} AlcEventTable;

#endif
