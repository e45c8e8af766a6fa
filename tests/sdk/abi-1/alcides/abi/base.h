/* What every table of the module boundary shares.
 *
 * Tables and descriptors begin with their size and only ever grow at the end. The kernel copies
 * each descriptor and string that it is given, unless the call says otherwise.
 *
 * Every function names the threads that may call it:
 *   [section]  inside a section of the module's descriptor
 *   [cpu]      inside an instruction handler, on the thread of that CPU
 *   [control]  inside a section or a command
 *   [event]    the event loop's thread
 *   [any]      any thread
 *
 * A function that returns AlcResult gives ALC_FAILED after recording why with
 * AlcMessageTable.fail. That holds in both directions. */
#ifndef ALCIDES_ABI_BASE_H
#define ALCIDES_ABI_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ALC_ABI_VERSION 1

#define ALC_NORETURN __attribute__((noreturn))

typedef int32_t AlcResult;
enum { ALC_OK = 0, ALC_FAILED = -1 };

/* A loaded module. It owns what it registers, and the kernel withdraws all of that at unload. */
typedef struct AlcModule AlcModule;

typedef void (*AlcCallback)(void* context);

enum { ALC_S370 = 0, ALC_ESA390 = 1, ALC_ZARCH = 2, ALC_ARCHITECTURE_COUNT = 3 };

#endif
