"""The translator and the interpreter agree on random programs. Set SEEDS to run more of them."""

import os

import pytest

from modules.translator.random_programs import generate
from support.assembler import assemble
from support.machine import Architecture, has_module
from support.self_check import run_checked

pytestmark = pytest.mark.skipif(not has_module("translator"), reason="no translator on this host")

WAYS = ["rmmod translator", "translator normal", "translator eager", "translator eager check"]


@pytest.mark.parametrize("architecture", Architecture)
def test_every_way_of_running_gives_the_same_results(start, architecture):
    machines = [start(f"{architecture.statement}OSTAILOR QUIET\n{way}") for way in WAYS]
    for seed in range(int(os.environ.get("SEEDS", 12))):
        program = assemble(generate(seed, architecture), architecture)
        outcomes = []
        for machine in machines:
            machine.command("sysclear")
            run_checked(machine, program)
            outcomes.append((machine.read(program.symbols["results"], 164).hex(" ", 4),
                             machine.read(program.symbols["operands"], 512).hex(" ", 4)))
        for way, outcome in zip(WAYS, outcomes):
            assert outcome == outcomes[0], f"seed {seed}, {way}"
    assert "HHC59003E" not in machines[-1].log
