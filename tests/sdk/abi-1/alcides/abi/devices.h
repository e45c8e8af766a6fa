/* Device types, and the channel as a device sees it.
 *
 * A device sees commands and a stream of bytes. Chaining, TIC, skipping, indirect addressing,
 * residual counts and incorrect length are the channel's business. */
#ifndef ALCIDES_ABI_DEVICES_H
#define ALCIDES_ABI_DEVICES_H

#include <alcides/abi/commands.h>
#include <alcides/abi/state.h>

/* The kernel's side of an attached device. Good until `destroy` returns. */
typedef struct AlcDevice AlcDevice;

enum {
    ALC_ATTENTION = 0x80,
    ALC_STATUS_MODIFIER = 0x40,
    ALC_CONTROL_UNIT_END = 0x20,
    ALC_BUSY = 0x10,
    ALC_CHANNEL_END = 0x08,
    ALC_DEVICE_END = 0x04,
    ALC_UNIT_CHECK = 0x02,
    ALC_UNIT_EXCEPTION = 0x01,
};

/* What `execute` returns: a unit status with any of the first two, or one of the last three alone.
 * After those the channel rewinds the transfer and gives the same command again, so the device
 * must not have acted on it yet. */
typedef uint32_t AlcOutcome;
enum {
    ALC_IMMEDIATE = 1 << 8,    /* an immediate operation, which moves no data */
    ALC_ANY_LENGTH = 1 << 9,   /* never indicate incorrect length */
    ALC_WOULD_BLOCK = 1 << 10, /* needs slow host I/O: come again where `may_block` is true */
    ALC_WAIT = 1 << 11,        /* needs something from outside: come again after `wake` */
    ALC_INTERRUPT = 1 << 12,   /* has news for the guest: come again after a PCI */
};

/* One command, with all the CCWs that are data-chained to it. Good during `execute`. */
typedef struct AlcCcw {
    uint32_t size;
    uint32_t count; /* of the first CCW */
    uint8_t command;
    uint8_t previous;    /* the command that this one is chained from */
    bool chained;        /* false for the first command of a channel program */
    bool chains_data;    /* the first CCW does */
    bool chains_command; /* the first CCW does */
    bool may_block;      /* false on the thread of a CPU or of the event loop */
} AlcCcw;

/* The kernel holds the device's lock around each of these. Only the first three are required. */
typedef struct AlcDeviceType {
    uint32_t size;
    const char* name;         /* as in the configuration: "3390" */
    const char* device_class; /* as in devlist: "DASD", "TAPE", "PRT", "RDR", "PCH", "CON", "DSP" */

    /* [event] `arguments->name` is the type. Returns the instance, or NULL after `fail`. */
    void* (*create)(AlcDevice* device, const AlcArguments* arguments);
    /* [event] */
    void (*destroy)(void* instance);
    /* [any] */
    AlcOutcome (*execute)(void* instance, AlcCcw* ccw);

    /* [event] devinit, between channel programs. A failure leaves the device as it was. */
    AlcResult (*reinitialize)(void* instance, const AlcArguments* arguments);
    /* [any] The channel program is over, however it ended. Must not block. */
    void (*end_program)(void* instance);
    /* [any] Halt, clear or reset has withdrawn the command that returned ALC_WAIT. */
    void (*halt)(void* instance);
    /* [any] I/O-system reset. */
    void (*reset)(void* instance);
    /* [any] Writes one line for devlist, as snprintf would. */
    void (*describe)(void* instance, char* text, size_t size);
    /* [any] Its context is the instance. */
    AlcTransferState transfer_state;
} AlcDeviceType;

typedef struct AlcDeviceTable {
    uint32_t size;

    /* [section] Puts a type on top of the stack of that name. */
    AlcResult (*add_type)(AlcModule* self, const AlcDeviceType* type);

    /* [any] The channel subsystem's number in bits 16 and up, and the device number below. */
    uint32_t (*address)(const AlcDevice* device);

    /* [in execute] Each moves the next bytes of the transfer and returns how many it moved.
     * Offering or asking for more than the channel program holds is incorrect length, and so is
     * leaving some over; `receive_up_to` may ask for more. For a read-backward command, `send`
     * takes the bytes in their forward order and starts with the last. */
    size_t (*send)(AlcCcw* ccw, const void* bytes, size_t size);
    size_t (*receive)(AlcCcw* ccw, void* bytes, size_t size);
    size_t (*receive_up_to)(AlcCcw* ccw, void* bytes, size_t size);

    /* [in execute] Whether a program or protection check has cut the transfer short. */
    bool (*transfer_failed)(const AlcCcw* ccw);

    /* [any] Presents unsolicited status, as soon as the subchannel can take it. Never waits. */
    void (*signal)(AlcDevice* device, uint8_t status);

    /* [any] Has a command that returned ALC_WAIT tried again, later. Never waits. */
    void (*wake)(AlcDevice* device);

    /* [any] The device's recursive lock, for event callbacks and commands. */
    void (*lock)(AlcDevice* device);
    void (*unlock)(AlcDevice* device);

    /* [in create] Whether the instance takes over from one of an earlier build of the module, whose
     * state comes next. It must then not empty the device's files. */
    bool (*takes_over)(const AlcDevice* device);
} AlcDeviceTable;

#endif
