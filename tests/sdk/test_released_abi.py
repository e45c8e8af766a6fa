"""abi-1 holds the stable tier's headers as they were released. It must never be edited."""

import re
import subprocess
from pathlib import Path

import pytest

from support.channel import DONE, Ccw, Channel
from support.machine import ROOT

RELEASED = Path(__file__).parent / "abi-1"
CURRENT = ROOT / "sdk" / "include"


def test_a_device_built_against_the_released_headers_works(start, tmp_path):
    subprocess.run(["gcc", "-std=c99", "-shared", "-fPIC", "-I", RELEASED, "-o", "old.so",
                    ROOT / "sdk/examples/device/mailbox.c"], cwd=tmp_path, check=True)
    machine = start("ARCHMODE ESA/390\nMAINSIZE 2\nLDMOD ./old.so\n0300 mailbox")
    result = Channel(machine, 0x300).run(Ccw(0x01, b"kept"), Ccw(0x02, 4))
    assert (result.unit_status, result.data[1]) == (DONE, b"kept")


def declarations(header: Path) -> list[str]:
    """Each enum and typedef, without comments, and each struct as far as its last field."""
    code = re.sub(r"(?s)/\*.*?\*/", "", header.read_text())
    found = re.findall(r"(?s)(?:typedef struct \w+|enum) \{.*?(?=\})|typedef [^{;]*;", code)
    return [" ".join(text.split()).rstrip(",") for text in found]


@pytest.mark.parametrize("name", sorted(file.name for file in RELEASED.glob("alcides/abi/*.h")))
def test_tables_grow_only_at_their_end(name):
    current = declarations(CURRENT / "alcides/abi" / name)
    for released in declarations(RELEASED / "alcides/abi" / name):
        assert any(text.startswith(released) for text in current), released
