"""Runs the self-checking assembly programs that include check.inc."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from support.assembler import Program, assemble
from support.machine import ALCIDES, EMULATOR, Architecture, Machine, has_module


def engines() -> dict[str, list[str]]:
    """The commands that choose each way of running instructions."""
    if EMULATOR == ALCIDES and has_module("translator"):
        return {"interpreter": ["rmmod translator"], "translator": ["translator eager"]}
    return {"interpreter": []}


def _mismatch(machine: Machine, program: Program, request: int) -> str:
    size = program.image[request + 1] + 1
    address = int.from_bytes(program.image[request + 2 : request + 6], "big")
    expected, found = program.image[request + 6 :][:size], machine.read(address, size)
    if address == program.symbols["check_cc"]:
        return f"expected condition code {expected[0] >> 4}, found {found[0] >> 4}"
    return f"expected {expected.hex(' ', -4)}, found {found.hex(' ', -4)}"


def verdict(machine: Machine, program: Program, address: int) -> str | None:
    """Why the program failed, given the address in its wait PSW. None if it passed."""
    symbols = program.symbols
    outcome = machine.read(symbols["check_outcome"], 1)[0]
    if outcome == symbols["check_pass"] and address == 0:
        return None
    if outcome == symbols["check_compare"]:
        why = _mismatch(machine, program, address)
    elif outcome == symbols["check_no_interruption"]:
        why = "no program interruption"
    elif outcome == symbols["check_interruption"]:
        code = machine.read(symbols["program_code"], 2).hex()
        why = f"program interruption {code}, with the old PSW at {address:X}"
    else:
        why = f"failed at {address:X}"
    return f"{program.source_line(max(address - 2, 0))}: {why}"


def run_checked(machine: Machine, program: Program) -> None:
    """Runs a program that includes check.inc, and asserts that it passes."""
    failure = verdict(machine, program, machine.run(program.image))
    assert failure is None, failure


def _header(path: Path, name: str) -> list[str]:
    return re.findall(rf"(?m)^#\s*{name}:\s*(.*\S)", path.read_text())


class ProgramRun(pytest.Item):
    def __init__(self, architecture: Architecture, commands: list[str], **node: Any) -> None:
        super().__init__(**node)
        self.architecture = architecture
        self.commands = commands

    def runtest(self) -> None:
        program = assemble(self.path, self.architecture)
        statements = _header(self.path, "statement")
        named = {statement.split()[0].upper() for statement in statements}
        defaults = ["MAINSIZE 16", "NUMCPU 1", "OSTAILOR QUIET"]
        statements[:0] = [line for line in defaults if line.split()[0] not in named]
        with Machine(self.architecture.statement + "\n".join(statements)) as machine:
            for command in self.commands:
                answer = machine.command(command)
                assert not re.search(r"HHC\d{5}E", answer), answer
            run_checked(machine, program)

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> str:
        return excinfo.exconly()

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.name


class ProgramFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        names = " ".join(_header(self.path, "architectures")).replace(",", " ").split()
        assert names, f"{self.path} has no line such as '# architectures: s370 esa390 zarch'"
        for name in names:
            for engine, commands in engines().items():
                yield ProgramRun.from_parent(
                    self,
                    name=f"{name}-{engine}",
                    architecture=Architecture[name.upper()],
                    commands=commands + _header(self.path, "command"),
                )
