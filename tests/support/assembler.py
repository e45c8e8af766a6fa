"""Assembles guest programs with GNU binutils."""

import dataclasses
import subprocess
import tempfile
from pathlib import Path

from support.machine import Architecture

SUPPORT = Path(__file__).parent


def _tool(name: str, *arguments: str | Path) -> str:
    command = [f"s390x-linux-gnu-{name}", *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    return result.stdout


@dataclasses.dataclass(frozen=True)
class Program:
    image: bytes  # to be loaded at 0
    symbols: dict[str, int]
    elf: bytes

    def source_line(self, address: int) -> str:
        """As FILE:LINE."""
        with tempfile.NamedTemporaryFile() as elf:
            Path(elf.name).write_bytes(self.elf)
            return _tool("addr2line", "-e", elf.name, hex(address)).strip()


def assemble(
    source: str | Path, architecture: Architecture = Architecture.ZARCH, **symbols: int
) -> Program:
    """Takes a file or the text itself, and defines ARCH and `symbols` for it.

    A plain program's .text begins at 0. One that includes check.inc is laid out as that says.
    """
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if isinstance(source, str):
            (folder / "program.s").write_text(source + "\n")
            source = folder / "program.s"
        symbols["ARCH"] = architecture.value
        options = [f"--defsym={symbol}={value}" for symbol, value in symbols.items()]
        options += ["-g", "-m64", "-march=z15", f"-I{SUPPORT}", f"-I{source.parent}"]
        _tool("as", *options, "-o", folder / "object", source)
        _tool("ld", "-T", SUPPORT / "program.ld", "-o", folder / "elf", folder / "object")
        _tool("objcopy", "-O", "binary", folder / "elf", folder / "image")
        rows = (line.split() for line in _tool("nm", folder / "elf").splitlines())
        return Program(
            (folder / "image").read_bytes(),
            {row[2]: int(row[0], 16) for row in rows},
            (folder / "elf").read_bytes(),
        )
