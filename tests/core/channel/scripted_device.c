/* The device type TEST, which does whatever a channel program tells it to. It holds one record, at
 * first the bytes 0 to 31. With the argument "empty", a read waits for a devinit. */
#include <alcides/abi/devices.h>
#include <alcides/abi/messages.h>
#include <alcides/abi/module.h>

#include <stdlib.h>
#include <string.h>

enum {
    WRITE = 0x01,
    READ = 0x02,
    NO_OPERATION = 0x03,
    SENSE = 0x04,
    READ_SLOWLY = 0x06,
    END_WITH = 0x07, /* the status in the data byte */
    READ_WHEN_WOKEN = 0x0A,
    READ_BACKWARD = 0x0C,
    READ_HISTORY = 0x0E,
    SIGNAL_FIRST = 0x0F,    /* the first device signals the data byte, or for 0 is woken */
    IMMEDIATE_BEGIN = 0x13, /* ends with channel end alone */
    REFUSE = 0x17,          /* unit check at initial selection */
    IMMEDIATE_SLOWLY = 0x1B,
};

enum { DONE = ALC_CHANNEL_END | ALC_DEVICE_END, FIRST_RECORD_SIZE = 32, MOST_BYTES = 16384 };

typedef struct {
    uint8_t chained, previous, programs, halts, resets;
} History;

typedef struct {
    AlcDevice* handle;
    bool empty;
    bool woken;
    History history;
    size_t size;
    uint8_t record[MOST_BYTES];
} Device;

static const AlcHost* host;
static Device* first;

static void* create(AlcDevice* handle, const AlcArguments* arguments) {
    if (arguments->count > 0 && strcmp(arguments->words[0], "0202") == 0) {
        host->messages->fail("it was told to fail");
        return NULL;
    }
    Device* device = calloc(1, sizeof *device);
    device->handle = handle;
    device->empty = arguments->count > 0 && strcmp(arguments->words[0], "empty") == 0;
    for (; device->size < FIRST_RECORD_SIZE; ++device->size) {
        device->record[device->size] = (uint8_t)device->size;
    }
    first = first != NULL ? first : device;
    return device;
}

static void destroy(void* instance) {
    first = first != instance ? first : NULL;
    free(instance);
}

static AlcResult reinitialize(void* instance, const AlcArguments* arguments) {
    Device* device = instance;
    device->empty = arguments->count > 0 && strcmp(arguments->words[0], "empty") == 0;
    host->devices->wake(device->handle);
    return ALC_OK;
}

static uint8_t data_byte(AlcCcw* ccw) {
    uint8_t byte = 0;
    host->devices->receive(ccw, &byte, 1);
    return byte;
}

static AlcOutcome send(AlcCcw* ccw, const void* bytes, size_t size) {
    host->devices->send(ccw, bytes, size);
    return DONE;
}

static void signal_first(uint8_t status) {
    if (status != 0) {
        host->devices->signal(first->handle, status);
        return;
    }
    host->devices->lock(first->handle);
    first->woken = true;
    host->devices->unlock(first->handle);
    host->devices->wake(first->handle);
}

static AlcOutcome execute(void* instance, AlcCcw* ccw) {
    Device* device = instance;
    switch (ccw->command) {
    case WRITE:
        device->size = host->devices->receive_up_to(ccw, device->record, sizeof device->record);
        return DONE;
    case READ: return device->empty ? ALC_WAIT : send(ccw, device->record, device->size);
    case READ_BACKWARD: return send(ccw, device->record, device->size);
    case READ_SLOWLY:
        return ccw->may_block ? send(ccw, device->record, device->size) : ALC_WOULD_BLOCK;
    case READ_WHEN_WOKEN:
        if (!device->woken) {
            return ALC_WAIT;
        }
        device->woken = false;
        return send(ccw, device->record, device->size);
    case READ_HISTORY:
        device->history.chained = ccw->chained;
        device->history.previous = ccw->previous;
        return send(ccw, &device->history, sizeof device->history);
    case IMMEDIATE_SLOWLY: return ccw->may_block ? DONE | ALC_IMMEDIATE : ALC_WOULD_BLOCK;
    case NO_OPERATION: return DONE | ALC_IMMEDIATE;
    case SENSE: return send(ccw, "\x80\x01\x02\x03", 4);
    case END_WITH: return data_byte(ccw);
    case SIGNAL_FIRST: signal_first(data_byte(ccw)); return DONE;
    case IMMEDIATE_BEGIN: return ALC_CHANNEL_END | ALC_IMMEDIATE;
    case REFUSE: return ALC_UNIT_CHECK;
    default: return DONE | ALC_UNIT_CHECK;
    }
}

static void end_program(void* instance) { ++((Device*)instance)->history.programs; }
static void halt(void* instance) { ++((Device*)instance)->history.halts; }
static void reset(void* instance) { ++((Device*)instance)->history.resets; }

static AlcResult add_type(const AlcHost* tables, AlcModule* self) {
    static const AlcDeviceType type = {.size = sizeof type,
                                       .name = "TEST",
                                       .device_class = "CTCA",
                                       .create = create,
                                       .destroy = destroy,
                                       .execute = execute,
                                       .reinitialize = reinitialize,
                                       .end_program = end_program,
                                       .halt = halt,
                                       .reset = reset};
    host = tables;
    return host->devices->add_type(self, &type);
}

ALC_EXPORT const AlcModuleDescriptor alcides_module = {.size = sizeof(AlcModuleDescriptor),
                                                       .abi_version = ALC_ABI_VERSION,
                                                       .name = "scripted-device",
                                                       .version = "1",
                                                       .summary = "A device for tests",
                                                       .device = add_type};
