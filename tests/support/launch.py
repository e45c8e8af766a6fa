"""Alcides from start to end, for tests of what it says and how it ends."""

import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

from support.machine import ALCIDES, PATIENCE


@dataclass
class Run:
    status: int
    log: str  # standard output and standard error

    def lines(self, pattern: str) -> list[str]:
        return [line for line in self.log.splitlines() if pattern in line]

    @property
    def comments(self) -> list[str]:
        """The text of the comments that were echoed."""
        return [line.removeprefix("HHC01603I * ") for line in self.lines("HHC01603I * ")]


def launch(folder: Path, *arguments: str | Path, typed: str = "", program: str | Path = ALCIDES,
           **environment: str) -> Run:
    """Runs in the folder, with `typed` as standard input."""
    inherited = {name: value for name, value in os.environ.items() if "HERCULES_" not in name}
    result = subprocess.run([program, *arguments], cwd=folder, input=typed.encode(),
                            env=inherited | environment, timeout=PATIENCE,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return Run(result.returncode, result.stdout.decode(errors="replace"))


def configured(folder: Path, configuration: str, typed: str = "", **environment: str) -> Run:
    (folder / "hercules.cnf").write_text(configuration)
    return launch(folder, typed=typed, program=ALCIDES, **environment)
