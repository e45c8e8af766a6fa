"""S/370 programs that do what translators find hard. Each ends in a wait with its checksum."""

import re
import time
from collections.abc import Sequence
from pathlib import Path

from support.assembler import assemble
from support.machine import Architecture, Machine

SOURCES = {path.stem: path for path in sorted(Path(__file__).with_name("s370").glob("*.s"))}

CONFIGURATION = "ARCHMODE S/370\nMAINSIZE 2\nNUMCPU 1\nOSTAILOR QUIET\n0110 3310 phases\n"


def run(name: str, emulator: str, commands: Sequence[str], folder: Path,
        rounds: int | None = None) -> tuple[float, str]:
    """The seconds that the program took, and its checksum."""
    source = SOURCES[name]
    rounds = rounds or int(re.findall(r"# rounds: (\d+)", source.read_text())[0])
    (folder / "phases").write_bytes(bytes(64 * 512))
    with Machine(CONFIGURATION, folder, emulator) as machine:
        for command in commands:
            machine.command(command)
        machine.write(0, assemble(source, Architecture.S370, ROUNDS=rounds).image)
        started = time.monotonic()
        machine.enter("restart")
        checksum = machine.wait_for_disabled_wait(900)
        return time.monotonic() - started, f"{checksum:06X}"


def run_all(emulator: str, commands: Sequence[str], folder: Path) -> dict[str, tuple[float, str]]:
    return {name: run(name, emulator, commands, folder) for name in SOURCES}
