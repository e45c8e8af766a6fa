"""With later instructions switched on, S/370 has the floating point of later machines."""

from support.assembler import assemble
from support.machine import Architecture
from support.self_check import verdict

PROGRAM = """
    .include "float.inc"
    monadic sqdr, 0x4140000000000000, 0x4120000000000000
    expect_data_code 1, ldr 1, 0
    expect_data_code 2, adbr 0, 2

    stctl 0, 0, scratch
    oi scratch+1, 0x04
    lctl 0, 0, scratch
    set_gr 1, -1
    celfbr 9, 5, 1, 0
    expect_fpr 9, 0x4f7fffff00000000
    pass
"""


def test_later_instructions_and_registers(start):
    machine = start(Architecture.S370.statement + "FACILITY ENABLE HERC_370_EXTENSION")
    program = assemble(PROGRAM, Architecture.S370)
    assert verdict(machine, program, machine.run(program.image)) is None
