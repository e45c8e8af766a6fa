/* What the module disk-volumes offers to disk devices: their data, wherever it is kept.
 *
 * A volume is a row of units: the tracks of a count-key-data disk, or groups of 120 fixed blocks.
 */
#ifndef ALCIDES_DISK_VOLUME_TABLE_H
#define ALCIDES_DISK_VOLUME_TABLE_H

#include <alcides/abi/devices.h>

#define DISK_VOLUMES_NAME "disk-volumes"
#define DISK_VOLUMES_VERSION "1"

typedef struct DiskVolume DiskVolume;

typedef struct DiskShape {
    bool fixed_block;
    bool read_only;
    uint16_t device_type; /* 0x3390 */
    char control_unit[8]; /* empty for the usual one */
    char serial[13];      /* empty if there is none */

    uint32_t cylinders;
    uint32_t heads;
    uint32_t track_size; /* of a track's image */

    uint32_t first_block; /* of a minidisk; units count from the start of the whole volume */
    uint32_t blocks;
} DiskShape;

/* Besides ALC_OK and ALC_FAILED. */
enum {
    DISK_WOULD_BLOCK = 1,
    DISK_BUSY = 2,    /* another system has the volume; the device is woken when it lets go */
    DISK_CHANGED = 3, /* success, but forget the shape and the data that were read before */
};

enum { DISK_RELEASE, DISK_RESERVE, DISK_RESERVE_UNCONDITIONALLY };

/* All but the first two are [any], under the device's lock. */
typedef struct DiskVolumeTable {
    uint32_t size;

    /* [event] Takes the arguments of a device statement. NULL after `fail`. */
    DiskVolume* (*open)(AlcDevice* device, bool fixed_block, const AlcArguments* arguments);
    /* [event] */
    void (*close)(DiskVolume* volume);

    /* A volume on a server that has not answered yet has no cylinders or blocks. */
    void (*shape)(DiskVolume* volume, DiskShape* shape);
    void (*describe)(DiskVolume* volume, char* text, size_t size);

    /* These two enclose each channel program, and the rest come between them. */
    AlcResult (*begin)(DiskVolume* volume, bool may_block);
    void (*end)(DiskVolume* volume);

    /* Bytes past the end of a track's records may be left as they are. */
    AlcResult (*read)(DiskVolume* volume, uint32_t unit, uint32_t offset, uint8_t* bytes,
                      size_t size, bool may_block);

    /* Whether the next `write` or `reserve` would wait for the host. */
    bool (*writes_block)(DiskVolume* volume);

    /* What has been written survives the end of the process. */
    AlcResult (*write)(DiskVolume* volume, uint32_t unit, uint32_t offset, const uint8_t* bytes,
                       size_t size);

    /* Also outside a channel program, where it never blocks. */
    AlcResult (*reserve)(DiskVolume* volume, uint32_t how);
} DiskVolumeTable;

#endif
