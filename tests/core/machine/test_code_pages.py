"""CODEPAGE, seen through a card reader."""

import pytest

from support.channel import SLI, Ccw, Channel

READ = 0x02


@pytest.mark.parametrize("page, ebcdic", [
    ("default", "C1 5A AD BD 6A 5F E0"),
    ("819/037", "C1 5A BA BB 4F B0 E0"),
    ("819/037v2", "C1 5A AD BD 4F B0 E0"),
    ("819/500", "C1 4F 4A 5A BB 5F E0"),
    ("819/278", "C1 4F B5 9F BB 5F 71"),
    ("1252/1047", "C1 5A AD BD 4F 5F E0"),
    ("isoansi/037", "C1 5A 4A 4F 6A 5F E0"),
])
def test_the_characters_that_differ(start, tmp_path, page, ebcdic):
    (tmp_path / "deck").write_text("A![]|^\\\n")
    machine = start(f"ARCHMODE ESA/390\nMAINSIZE 2\n000C 3505 deck ascii eof\nCODEPAGE {page}")
    assert Channel(machine, 0x00C).run(Ccw(READ, 7, SLI)).data[0] == bytes.fromhex(ebcdic)
