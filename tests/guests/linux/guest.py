"""Runs a script in Debian's Linux."""

import contextlib
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from guests.linux.image import pack
from support.machine import PATIENCE, Machine

# Seconds that a boot or a script may take.
LINUX_PATIENCE = float(os.environ.get("LINUX_PATIENCE", 10 * PATIENCE))

USUAL = ["ARCHMODE z/Arch", "MAINSIZE 512", "NUMCPU 1", "OSTAILOR LINUX", "CODEPAGE 819/500"]

STOPPED = r"Kernel panic|(?i:disabled wait state)"


def configuration(statements: str = "") -> str:
    """The usual statements, but for those that `statements` replaces, and then those."""
    named = set(re.findall(r"(?m)^\s*(\S+)", statements.upper()))
    return "\n".join([*(s for s in USUAL if s.split()[0] not in named), statements, ""])


def wait_for(machine: Machine, pattern: str) -> re.Match[str]:
    """Waits for the log to match, and fails at once if the guest stops first."""
    found = machine.wait_for(f"{pattern}|(?P<stopped>{STOPPED})", LINUX_PATIENCE)
    assert not found["stopped"], f"the guest stopped before {pattern!r}:\n{machine.log[-4000:]}"
    return found


@contextlib.contextmanager
def booting(
    folder: Path,
    script: str,
    statements: str = "",
    *,
    commands: Sequence[str] = (),
    packages: Sequence[str] = (),
    modules: Sequence[str] = (),
    parameters: str = "",
    trees: Sequence[Path] = (),
    ipl: bool = True,
) -> Iterator[Machine]:
    """A machine in `folder`, given `commands` and then `ipl linux/linux.ins`. See `pack` too."""
    pack(folder / "linux", script, packages, modules, parameters, trees)
    with Machine(configuration(statements), folder) as machine:
        for command in commands:
            machine.command(command)
        if ipl:
            machine.command("ipl linux/linux.ins")
        yield machine


def finish(machine: Machine) -> str:
    """Waits for the script to succeed, and returns the log from where it began."""
    status = wait_for(machine, r"guest done (\d+)")[1]
    output = machine.log.partition("guest up")[2]
    assert status == "0", f"the script ended with status {status}:\n{output[-4000:]}"
    return output
