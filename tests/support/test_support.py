"""The test helpers notice what they are there to notice."""

import pytest

from support.assembler import assemble
from support.channel import DONE, UNIT_CHECK, Ccw, Channel
from support.machine import Architecture
from support.self_check import verdict

FAULTS = {
    "expect_gr 1, 6": "expected 00000006, found 00000005",
    "expect_cc 2": "expected condition code 2, found 0",
    "expect_exception 6, lr 1, 1": "no program interruption",
    ".short 0; nopr 0": "program interruption 0001",
    "fail": "failed at",
}


@pytest.mark.parametrize("architecture", Architecture)
def test_a_failing_check_is_reported(start, architecture):
    machine = start(architecture.statement + "MAINSIZE 2")
    for line, report in FAULTS.items():
        program = assemble(f'.include "check.inc"\n set_gr 1, 5\n {line}\n pass', architecture)
        failure = verdict(machine, program, machine.run(program.image))
        assert report in failure
        assert line.startswith(".") or "program.s:3:" in failure


@pytest.mark.parametrize("architecture", [Architecture.S370, Architecture.ESA390])
def test_channel_programs_give_status_and_sense(start, tmp_path, architecture):
    machine = start(architecture.statement + "MAINSIZE 2\n000E 1403 paper")
    printer = Channel(machine, 0x00E, architecture)
    result = printer.run(Ccw(0x09, "ONE".encode("cp037")), Ccw(0x09, "TWO".encode("cp037"), 0x20))
    assert (result.unit_status, result.last_ccw, result.residual) == (DONE, 1, 0)
    rejected = printer.run(Ccw(0xF4))
    assert rejected.unit_status & UNIT_CHECK and rejected.sense[0] == 0x80
    machine.command("detach 000E")
    assert (tmp_path / "paper").read_text().split() == ["ONE", "TWO"]
