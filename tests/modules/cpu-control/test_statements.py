"""The statements that say what the machine is."""

import pytest

from support.assembler import assemble
from support.machine import Architecture
from support.self_check import run_checked


@pytest.mark.parametrize(
    ("statements", "second_cpu"),
    [
        ("", "FD11000105860000"),
        ("CPUVERID 12\nLPARNUM 21\nCPUSERIAL ABCDEF", "0021CDEF05868000"),
        ("CPUVERID 12 FORCE\nLPARNUM BASIC\nCPUSERIAL ABCDEF", "121BCDEF05860000"),
        ("LPARNUM 3\nCPUIDFMT 1\nCPUMODEL 2817", "FD03000128178000"),
        ("ARCHLVL S/370\nCPUSERIAL 000611", "FD10061105860000"),
    ],
)
def test_the_cpu_id(start, statements, second_cpu):
    assert f"CP01: CPUID = {second_cpu}" in start(f"NUMCPU 2\n{statements}").command("qcpuid")


def test_engines_that_are_not_named_are_cps(start):
    assert "1*CP,2*IL,1*IP,60*CP" in start("ENGINES CP,2*IL,IP").command("engines")


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("cpuserial 1234567", "up to FFFFFF"),
        ("lparname NINELETTERS", "1 to 8 letters"),
        ("engines CP,0*IL", "count of engines"),
        ("engines IFL", "did you mean 'IL'"),
        ("xpndsize 17T", "from 0 to 16T"),
        ("f- 200000", "up to 1FFFFF"),
    ],
)
def test_a_wrong_value_names_its_cause(start, command, cause):
    assert cause in start("MAINSIZE 2").command(command)


def test_test_block_finds_an_unusable_frame(start):
    source = '.include "check.inc"\n set_gr 2, 0x10800\n tb 0, 2\n expect_cc CC\n pass'
    machine = start("ARCHMODE ESA/390")
    for command, cc in ("f- 10000", 1), ("f+ 10FFF", 0):
        machine.command(command)
        run_checked(machine, assemble(source, Architecture.ESA390, CC=cc))
