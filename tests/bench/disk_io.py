"""A guest's disk I/O on plain and compressed volumes, and dasdcopy."""

import hashlib
import random
import time
from pathlib import Path

from support import disks
from support.assembler import assemble
from support.machine import HERCULES, Architecture, Machine

CYLINDERS = 200
TRACKS = (CYLINDERS - 1) * disks.HEADS
BUFFERS = 0x10000

# Whether it writes, the blocks in each channel program, the tracks between them, and how many.
WORK = {
    "write tracks": (1, 12, 1, TRACKS),
    "read tracks": (0, 12, 1, 3 * TRACKS),
    "write 4K": (1, 1, 1009, TRACKS),
    "read 4K": (0, 1, 1009, 3 * TRACKS),
}


def text() -> bytes:
    """Twelve blocks that compress to about a third."""
    chance = random.Random(1)
    words = [chance.randbytes(chance.randrange(1, 6)).hex() for _ in range(400)]
    return " ".join(chance.choices(words, k=20000)).encode()[: 12 * 4096]


def time_guest(machine: Machine, work: tuple[int, int, int, int]) -> tuple[float, str]:
    """Up to the last device end. Closing the image, where only Alcides syncs, is not timed."""
    writes, records, stride, programs = work
    program = assemble(
        Path(__file__).with_suffix(".s"), Architecture.ESA390, WRITES=writes, RECORDS=records,
        STRIDE=stride, PROGRAMS=programs, TRACKS=TRACKS,
    )  # fmt: skip
    machine.write(0, program.image.ljust(BUFFERS, b"\0") + (text() if writes else bytes(12 * 4096)))
    started = time.monotonic()
    machine.enter("restart")
    assert machine.wait_for_disabled_wait(600) == 0
    seconds = time.monotonic() - started
    machine.command("detach 150")
    return seconds, hashlib.md5(machine.read(BUFFERS, 12 * 4096)).hexdigest()


def run_all(emulator: str, statements: list[str], folder: Path) -> dict[str, tuple[float, str]]:
    results = {}
    for name, flag in ("plain", "-lfs"), ("zlib", "-z"):
        disks.utility(
            folder, "dasdinit", "--force", "-linux", flag, name, "3390", "B", str(CYLINDERS)
        )
        for row, work in WORK.items():
            with Machine(
                "\n".join([disks.MACHINE, *statements, f"150 3390 {name}"]), folder, emulator
            ) as machine:
                results[f"{name} {row}"] = time_guest(machine, work)

    copy = disks.run if emulator == HERCULES else disks.utility
    for row, source in ("dasdcopy to zlib", "plain"), ("dasdcopy to plain", "zlib"):
        (folder / "copy").unlink(missing_ok=True)
        started = time.monotonic()
        copy(folder, "dasdcopy", "-q", source, "copy")
        results[row] = time.monotonic() - started, ""
    return results
