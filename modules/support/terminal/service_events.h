/* What the sclp module offers to consoles that the guest reaches through the service processor. */
#ifndef TERMINAL_SERVICE_EVENTS_H
#define TERMINAL_SERVICE_EVENTS_H

#include <alcides/abi/base.h>

/* The name of both the dependency and the symbol. */
#define SERVICE_EVENTS "service-events"
#define SERVICE_EVENTS_VERSION "1"

/* [cpu] Takes the data of an event that the guest wrote, and returns the SCCB's response code. */
typedef uint16_t (*ServiceEventReceiver)(void* context, const uint8_t* data, size_t size);

typedef struct ServiceEventTable {
    uint32_t size;

    /* [any] Offers the guest a type of event. NULL withdraws it, and waits for a running call. */
    void (*set_receiver)(uint8_t type, ServiceEventReceiver receiver, void* context);

    /* [any] Queues an event, if the guest wants that type. */
    void (*send)(uint8_t type, const uint8_t* data, size_t size);
} ServiceEventTable;

#endif
