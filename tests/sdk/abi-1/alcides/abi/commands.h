/* Configuration statements, operator commands and utilities: one kind of handler serves all. */
#ifndef ALCIDES_ABI_COMMANDS_H
#define ALCIDES_ABI_COMMANDS_H

#include <alcides/abi/base.h>

/* Good for the length of the call that receives it. */
typedef struct AlcArguments {
    uint32_t size;
    uint32_t count;
    const char* const* words; /* the operands, without quotes or comment */
    const char* name;         /* the command word as it was typed */
    const char* rest;         /* all that follows the name, untouched */
} AlcArguments;

enum {
    ALC_AS_COMMAND = 1 << 0,   /* at the console and in scripts */
    ALC_AS_STATEMENT = 1 << 1, /* in the configuration file */
    ALC_AS_UTILITY = 1 << 2,   /* as `alcides NAME ...`, with no machine */
    ALC_AS_PREFIX = 1 << 3,    /* operands may follow the name with no blank, as in `.ls` */
};

typedef struct AlcCommand {
    uint32_t size;
    uint32_t flags;
    const char* name;     /* matched in any letter case */
    const char* operands; /* their syntax, for help */
    const char* help;     /* the first line is the summary */

    /* A utility may also return its exit status. */
    AlcResult (*run)(void* context, const AlcArguments* arguments);
    void* context;
} AlcCommand;

typedef struct AlcCommandTable {
    uint32_t size;

    /* [section] Puts a command on top of the stack of that name. */
    AlcResult (*add)(AlcModule* self, const AlcCommand* command);

    /* [control] Runs the command that this module's own `name` covers. */
    AlcResult (*run_beneath)(AlcModule* self, const char* name, const AlcArguments* arguments);

    /* [any] Queues a line as if the operator had typed it. */
    void (*submit)(const char* line);
} AlcCommandTable;

#endif
