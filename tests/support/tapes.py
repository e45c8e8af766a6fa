"""Tape images, written and read from the definitions of their formats. b"" is a tapemark."""

import os
import struct
import subprocess
from collections.abc import Sequence
from pathlib import Path

from support.machine import ALCIDES, PATIENCE, TEST_MODULES

MARK = b""

# The simulated drive of tests/modules/dev-tape/simulated_st.cpp, and its tape's file.
SCSI_DRIVE, SCSI_TAPE = "/dev/nst-simulated", "scsi-tape"
WITH_SCSI = {"LD_PRELOAD": str(TEST_MODULES / "simulated-st.so")}


def aws(blocks: Sequence[bytes]) -> bytes:
    sizes = [0, *map(len, blocks)]
    return b"".join(
        struct.pack("<HHBx", len(block), previous, 0xA0 if block else 0x40) + block
        for block, previous in zip(blocks, sizes)
    )


def faketape(blocks: Sequence[bytes]) -> bytes:
    sizes = [0, *map(len, blocks)]
    return b"".join(
        b"%04X%04X%04X" % (previous, len(block), previous ^ len(block)) + block
        for block, previous in zip(blocks, sizes)
    )


def simh(blocks: Sequence[bytes]) -> bytes:
    def record(block: bytes) -> bytes:
        size = struct.pack("<I", len(block))
        return size + block + bytes(len(block) % 2) + size if block else size

    return b"".join(map(record, blocks))


def utility(folder: Path, *words: str, status: int = 0) -> str:
    """Runs one of Alcides's utilities. Returns its output, and its errors too if it must fail."""
    result = subprocess.run(
        [ALCIDES, *words],
        cwd=folder,
        env=os.environ | WITH_SCSI,
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )
    assert result.returncode == status, result.stdout + result.stderr
    return result.stdout + (result.stderr if status else "")


def hercules_utility(folder: Path, *words: str) -> str:
    return subprocess.run(
        words,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=PATIENCE,
        check=True,
    ).stdout
