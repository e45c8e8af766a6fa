/* Instructions and facilities, and a CPU through accessor calls. */
#ifndef ALCIDES_ABI_INSTRUCTIONS_H
#define ALCIDES_ABI_INSTRUCTIONS_H

#include <alcides/abi/base.h>

typedef struct AlcCpu AlcCpu;

/* `text` has the instruction's first byte in its top eight bits; the bits past its end mean
 * nothing. The PSW already points to the next instruction. A program interruption leaves the
 * handler by a long jump, so it must hold no lock and nothing that needs destroying. */
typedef void (*AlcHandler)(AlcCpu* cpu, uint64_t text);

enum {
    ALC_IN_S370 = 1 << ALC_S370,
    ALC_IN_ESA390 = 1 << ALC_ESA390,
    ALC_IN_ZARCH = 1 << ALC_ZARCH,
    ALC_IN_EXTENDED_S370 = 1 << 3, /* S/370, once later instructions are switched on */
};

enum { ALC_NO_FACILITY = 0xFFFF };

enum {
    /* The handler does what the architecture defines and nothing else, so a translator may put
     * its own code in its place. An experiment or a wrapper must leave this off. */
    ALC_STOCK = 1 << 0,
};

typedef struct AlcInstruction {
    uint32_t size;
    uint16_t opcode;   /* 0x1A; with an extension, 0xB908, 0xE304 or 0xA70A */
    uint16_t facility; /* the STFLE bit whose disabling removes the instruction */
    uint32_t architectures;
    uint32_t flags;
    const char* mnemonic;

    /* The operands, between commas. B is a bit position and W a width:
     *   uB.W  unsigned     sB.W  signed     pB.W  halfwords from the instruction
     *   mB    D(B), with the base at B      xB    D(X,B), with the index just before the base
     *   MB    and XB, the same with a 20-bit displacement
     *   lB:P.W  D(L,B), with the length code at P     rB:P.W  D(R,B), with the register at P */
    const char* format;
    AlcHandler handler;
} AlcInstruction;

typedef struct AlcInstructionTable {
    uint32_t size;

    /* [section] Puts an instruction on top of its opcode's stack. */
    AlcResult (*add)(AlcModule* self, const AlcInstruction* instruction);

    /* [section] Declares that the module completes a facility. STFLE reports it for as long as
     * the listed opcodes, which other modules may provide, are there too. */
    AlcResult (*add_facility)(AlcModule* self, uint16_t bit, uint32_t architectures,
                              const uint16_t* opcodes, size_t opcode_count);

    /* [cpu] Runs the handler that this module's own covers: an operation exception if none. */
    void (*run_beneath)(AlcModule* self, AlcCpu* cpu, uint64_t text);
} AlcInstructionTable;

enum { ALC_GENERAL, ALC_FLOATING_POINT, ALC_ACCESS, ALC_CONTROL, ALC_FLOATING_POINT_CONTROL };

/* All [cpu]. */
typedef struct AlcCpuTable {
    uint32_t size;

    uint32_t (*address)(const AlcCpu* cpu);
    uint32_t (*architecture)(const AlcCpu* cpu);
    bool (*problem_state)(const AlcCpu* cpu);

    /* `kind` is ALC_GENERAL or one of its neighbours. */
    uint64_t (*get_register)(const AlcCpu* cpu, uint32_t kind, uint32_t number);
    void (*set_register)(AlcCpu* cpu, uint32_t kind, uint32_t number, uint64_t value);

    uint32_t (*condition_code)(const AlcCpu* cpu);
    void (*set_condition_code)(AlcCpu* cpu, uint32_t code);

    /* Of the instruction being executed; under EXECUTE, of the target. */
    uint64_t (*instruction_address)(const AlcCpu* cpu);
    void (*branch)(AlcCpu* cpu, uint64_t address);

    /* D(X,B) in the current addressing mode. */
    uint64_t (*operand_address)(const AlcCpu* cpu, uint32_t index, uint32_t base,
                                int64_t displacement);

    /* Logical storage; `base` picks the access register. An access exception does not return, and
     * comes before any byte is stored. */
    void (*fetch)(AlcCpu* cpu, uint64_t address, uint32_t base, void* bytes, size_t size);
    void (*store)(AlcCpu* cpu, uint64_t address, uint32_t base, const void* bytes, size_t size);

    ALC_NORETURN void (*program_interruption)(AlcCpu* cpu, uint16_t code);
} AlcCpuTable;

#endif
