"""The count is exact, and the instruction still works."""

from alcides_test.assembler import assemble
from alcides_test.self_check import run_checked

PROGRAM = """
    .include "check.inc"
    lghi    2, 0
    lghi    3, 3
    lghi    4, 10000
1:  agr     2, 3
    brct    4, 1b
    expect_gr64 2, 30000
    pass
"""


def test_a_loop_is_counted(start):
    machine = start("MAINSIZE 16\nLDMOD counter")
    run_checked(machine, assemble(PROGRAM))
    assert "AGR has run 10000 times" in machine.command("count")
