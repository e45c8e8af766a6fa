/* A module with something in every section, which symbols steer:
 *
 *   NAME.needs    what it requires         NAME.fails   the section that fails
 *   NAME.version  the version it requires  NAME.bias    if set, AGR adds one too many
 */
#include <alcides/abi/instructions.h>
#include <alcides/abi/messages.h>
#include <alcides/abi/module.h>
#include <alcides/abi/operations.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef ABI_VERSION
#define ABI_VERSION ALC_ABI_VERSION
#endif
#ifndef STATE_SIZE
#define STATE_SIZE 1
#endif

enum { AGR = 0xB908 };

static const AlcHost* host;
static AlcModule* self;
static bool biased;
static uint8_t commands_run;

static const char* setting(const char* reference) {
    static char value[64];
    host->operations->substitute_symbols(reference, value, sizeof value);
    return value;
}

static AlcResult outcome_of(const char* section) {
    return strcmp(setting("$(" NAME ".fails)"), section) == 0 ? host->messages->fail("as told")
                                                              : ALC_OK;
}

static AlcResult depend(const AlcHost* tables, AlcModule* handle) {
    host = tables;
    self = handle;
    host->loader->offer(self, NAME, "1", 0);
    char needs[64];
    snprintf(needs, sizeof needs, "%s", setting("$(" NAME ".needs)"));
    if (needs[0] != '\0' &&
        host->loader->require(self, needs, setting("${" NAME ".version=1}"), 0) != ALC_OK) {
        return ALC_FAILED;
    }
    return outcome_of("dependency");
}

/* Names each probe in the stack, from the top. */
static AlcResult probe(void* context, const AlcArguments* arguments) {
    (void)context;
    char text[64];
    snprintf(text, sizeof text, "command " NAME " %d", ++commands_run);
    host->messages->write("PROBE", text);
    host->commands->run_beneath(self, "probe", arguments);
    return ALC_OK;
}

static AlcResult submit(void* context, const AlcArguments* arguments) {
    (void)context;
    host->commands->submit(arguments->rest);
    return ALC_OK;
}

static AlcResult transfer_count(void* count, AlcArchive* archive) {
    return host->state->transfer(archive, count, 1);
}

static AlcResult register_all(const AlcHost* tables, AlcModule* handle) {
    const AlcCommand commands[] = {
        {sizeof(AlcCommand), ALC_AS_COMMAND, "probe", "", "Name the probes", probe, NULL},
        {sizeof(AlcCommand), ALC_AS_COMMAND, "submit", "LINE", "Queue a line", submit, NULL},
    };
    tables->commands->add(handle, &commands[0]);
    tables->commands->add(handle, &commands[1]);
    tables->loader->add_symbol(handle, "probe", NAME);
    tables->state->add(handle, NAME, transfer_count, &commands_run);
    return outcome_of("registration");
}

static AlcResult resolve(const AlcHost* tables, AlcModule* handle) {
    const char* top = tables->loader->find_symbol(handle, "probe");
    const char* beneath = tables->loader->find_symbol_beneath(handle, "probe");
    char text[128];
    snprintf(text, sizeof text, "resolver " NAME " sees %s over %s", top,
             beneath != NULL ? beneath : "none");
    tables->messages->write("PROBE", text);
    return outcome_of("resolver");
}

static void* create(AlcDevice* device, const AlcArguments* arguments) {
    (void)device;
    (void)arguments;
    return calloc(1, STATE_SIZE);
}

/* Remembers the latest command. */
static AlcOutcome execute(void* instance, AlcCcw* ccw) {
    *(uint8_t*)instance = ccw->command;
    return ALC_CHANNEL_END | ALC_DEVICE_END | ALC_IMMEDIATE;
}

static void describe(void* instance, char* text, size_t size) {
    snprintf(text, size, "build %d saw %02X", STATE_SIZE, *(uint8_t*)instance);
}

static AlcResult transfer_device(void* instance, AlcArchive* archive) {
    return host->state->transfer(archive, instance, STATE_SIZE);
}

static AlcResult add_device(const AlcHost* tables, AlcModule* handle) {
    const AlcDeviceType type = {.size = sizeof type,
                                .name = "probe",
                                .create = create,
                                .destroy = free,
                                .execute = execute,
                                .describe = describe,
                                .transfer_state = transfer_device};
    tables->devices->add_type(handle, &type);
    return outcome_of("device");
}

static void add_registers(AlcCpu* cpu, uint64_t text) {
    host->instructions->run_beneath(self, cpu, text);
    if (biased) {
        const uint32_t r1 = text >> 36 & 0xF;
        host->cpu->set_register(cpu, ALC_GENERAL, r1,
                                host->cpu->get_register(cpu, ALC_GENERAL, r1) + 1);
    }
}

static void pass_on(AlcCpu* cpu, uint64_t text) {
    host->instructions->run_beneath(self, cpu, text);
}

static AlcResult add_instructions(const AlcHost* tables, AlcModule* handle) {
    static const AlcInstruction rows[] = {
        {sizeof rows[0], AGR, ALC_NO_FACILITY, ALC_IN_ZARCH, 0, "AGR", "u24.4,u28.4",
         add_registers},
        {sizeof rows[0], 0xB904, ALC_NO_FACILITY, ALC_IN_ZARCH, 0, "LGR", "u24.4,u28.4", pass_on},
        {sizeof rows[0], 0xE304, ALC_NO_FACILITY, ALC_IN_ZARCH, 0, "LG", "u8.4,X16", pass_on},
        {sizeof rows[0], 0xA704, ALC_NO_FACILITY, ALC_IN_ZARCH, 0, "BRC", "u8.4,p16.16", pass_on},
    };
    biased = setting("$(" NAME ".bias)")[0] != '\0';
    for (size_t row = 0; row < sizeof rows / sizeof rows[0]; ++row) {
        tables->instructions->add(handle, &rows[row]);
    }
    return outcome_of("instruction");
}

static AlcResult finish(const AlcHost* tables, AlcModule* handle) {
    (void)handle;
    tables->messages->write("PROBE", "final " NAME);
    return ALC_OK;
}

ALC_EXPORT const AlcModuleDescriptor alcides_module = {
    sizeof alcides_module,
    ABI_VERSION,
    NAME,
    "1",
    "A probe",
    depend,
    register_all,
    resolve,
    add_device,
    add_instructions,
    finish,
};
