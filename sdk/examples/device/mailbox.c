/* A device in plain C. It keeps the record that was written last, and gives it to every read.
 *
 *     0300 mailbox
 */
#include <alcides/abi/devices.h>
#include <alcides/abi/messages.h>
#include <alcides/abi/module.h>

#include <stdio.h>
#include <stdlib.h>

enum { WRITE = 0x01, READ = 0x02, NO_OPERATION = 0x03, SENSE = 0x04 };
enum { DONE = ALC_CHANNEL_END | ALC_DEVICE_END };
enum { COMMAND_REJECT = 0x80 };

typedef struct State {
    uint8_t record[255];
    uint8_t length;
    uint8_t sense;
} State;

static const AlcHost* host;

static void* create(AlcDevice* device, const AlcArguments* arguments) {
    (void)device;
    if (arguments->count != 0) {
        host->messages->fail("this device takes no arguments");
        return NULL;
    }
    return calloc(1, sizeof(State));
}

static AlcOutcome execute(void* instance, AlcCcw* ccw) {
    State* state = instance;
    const uint8_t sense = state->sense;
    state->sense = 0;

    switch (ccw->command) {
    case WRITE:
        state->length =
            (uint8_t)host->devices->receive_up_to(ccw, state->record, sizeof state->record);
        return DONE;
    case READ: host->devices->send(ccw, state->record, state->length); return DONE;
    case NO_OPERATION: return DONE | ALC_IMMEDIATE;
    case SENSE: host->devices->send(ccw, &sense, sizeof sense); return DONE;
    default: state->sense = COMMAND_REJECT; return DONE | ALC_UNIT_CHECK;
    }
}

static void describe(void* instance, char* text, size_t size) {
    snprintf(text, size, "holds %d bytes", ((const State*)instance)->length);
}

/* For suspend, resume and swapmod. */
static AlcResult transfer_state(void* instance, AlcArchive* archive) {
    return host->state->transfer(archive, instance, sizeof(State));
}

static AlcResult add_devices(const AlcHost* tables, AlcModule* self) {
    static const AlcDeviceType type = {
        .size = sizeof type,
        .name = "mailbox",
        .device_class = "MISC",
        .create = create,
        .destroy = free,
        .execute = execute,
        .describe = describe,
        .transfer_state = transfer_state,
    };
    host = tables;
    return host->devices->add_type(self, &type);
}

ALC_EXPORT const AlcModuleDescriptor alcides_module = {
    .size = sizeof alcides_module,
    .abi_version = ALC_ABI_VERSION,
    .name = "hdtmailbox",
    .version = "1",
    .summary = "A device that keeps one record",
    .device = add_devices,
};
