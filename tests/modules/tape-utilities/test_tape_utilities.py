"""The utilities, beside those of Hercules."""

import json
import struct

import pytest

from support.tapes import MARK, SCSI_DRIVE, SCSI_TAPE, aws, hercules_utility, simh, utility


def card(text):
    return text.ljust(80).encode("cp037")


def data_set(number, name, attributes, blocks):
    def labels(kind, count):
        first = f"{kind}1{name:17}VOL0010001{number:04}      021123 991230{count:06}IBM OS/VS 370"
        return [card(first), card(f"{kind}2{attributes}30JOBNAME /STEPNAME  A B"), MARK]

    return [*labels("HDR", 0), *blocks, MARK, *labels("EOF", len(blocks))]


def described(data, spanning=0):
    return struct.pack(">HBx", len(data) + 4, spanning) + data


BLOCKS = [
    card("VOL1VOL001" + " " * 31 + "OWNER"),
    *data_set(1, "MY.CARDS", "F0800000080", [card("a") * 100, card("b")]),
    *data_set(2, "MY.TEXT", "V0020000084", [described(described(b"\x81@") + described(b"\x82"))]),
    MARK,
]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "t.aws").write_bytes(aws(BLOCKS))
    return tmp_path


@pytest.mark.parametrize("words", ["hetmap", *(f"hetmap -{f}" for f in "adflt"), "tapemap"])
def test_listings_are_those_of_hercules(folder, words):
    hercules_utility(folder, "hetupd", "t.aws", "t.het")
    for name in ["t.aws"] if words == "tapemap" else ["t.aws", "t.het"]:
        command = *words.split(), name
        assert utility(folder, *command) == hercules_utility(folder, *command)


@pytest.mark.parametrize(
    "line",
    [
        "hetinit OUT vol001 owner",
        "hetinit -d OUT A",
        "hetinit -n OUT",
        *(f"hetupd {flags} t.aws OUT" for flags in ["-z", "-b -9", "-s", "-d -c 5000"]),
        *(f"hetget {flags} t.aws OUT {n}" for flags in ["", "-u", "-a", "-a -s"] for n in (1, 2)),
        "hetget -n -a t.aws OUT 2 F 40 8000",
        "tapesplt t.aws OUT.first 3 OUT 99",
    ],
)
def test_files_are_those_of_hercules(folder, line):
    utility(folder, *line.replace("OUT", "ours").split())
    hercules_utility(folder, *line.replace("OUT", "theirs").split())
    assert (folder / "ours").read_bytes() == (folder / "theirs").read_bytes()


def test_a_tape_survives_every_format(folder):
    names = ["t.aws", "t.het", "t.fkt", "t.tap", "again.aws"]
    for source, copy in zip(names, names[1:]):
        utility(folder, "tapecopy", source, copy)
    utility(folder, "hetupd", "-d", "t.het")
    assert (folder / "t.tap").read_bytes() == simh(BLOCKS)
    assert (folder / "again.aws").read_bytes() == (folder / "t.het").read_bytes() == aws(BLOCKS)


def test_tapecopy_reads_and_writes_a_scsi_drive(tmp_path):
    (tmp_path / SCSI_TAPE).write_text("one\n\n\ntwo\n")
    utility(tmp_path, "tapecopy", SCSI_DRIVE, "t.aws")
    assert (tmp_path / "t.aws").read_bytes() == aws([b"one", MARK, MARK, b"two"])
    (tmp_path / SCSI_TAPE).write_text("")
    utility(tmp_path, "tapecopy", "t.aws", SCSI_DRIVE)
    assert (tmp_path / SCSI_TAPE).read_text() == "one\n\n\ntwo\n"


def test_spanned_records_are_joined(tmp_path):
    segments = described(b"\x81", 1), described(b"\x82", 3), described(b"\x83", 2)
    (tmp_path / "t.aws").write_bytes(aws([*map(described, segments), MARK]))
    utility(tmp_path, *"hetget -n -a t.aws text 1 VS 99 9".split())
    assert (tmp_path / "text").read_text() == "abc\n"


def test_listings_for_programs(folder):
    files = json.loads(utility(folder, "hetmap", "--json", "t.aws"))["files"]
    assert [file["blocks"] for file in files] == [3, 2, 2, 2, 1, 2, 0]
    assert files[0]["labels"][1]["fields"]["Dataset ID"] == "MY.CARDS"
    block = json.loads(utility(folder, *"tapebrowse --json -f 2 -b 2 -l 2 t.aws".split()))
    assert block == {"file": 2, "block": 2, "size": 80, "hex": "8240", "ebcdic": "b "}


def test_the_browser_shows_labels_and_blocks(folder):
    shown = utility(folder, "tapebrowse", "-n", "1", "-l", "4", "t.aws")
    assert "Volume Serial       : 'VOL001'" in shown
    assert "File 2, block 1: 8000 bytes\n  000000  81404040 " in shown


@pytest.mark.parametrize(
    "line", ["hetinit kept A", "hetupd t.aws kept", "hetget t.aws kept 1", "tapesplt t.aws kept"]
)
def test_nothing_is_overwritten_unasked(folder, line):
    (folder / "kept").write_text("precious")
    assert "add --force" in utility(folder, *line.split(), status=1)
    assert (folder / "kept").read_text() == "precious"
    utility(folder, *line.split(), "--force")
    assert (folder / "kept").read_bytes() != b"precious"


def test_a_damaged_tape_is_reported_and_left_alone(folder):
    damaged = aws(BLOCKS)[:500]
    (folder / "t.aws").write_bytes(damaged)
    listing = utility(folder, "tapemap", "t.aws", status=1)
    assert "File 1: Blocks=3" in listing and "t.aws is damaged at block 4" in listing
    utility(folder, "hetupd", "t.aws", status=1)
    assert [(path.name, path.read_bytes()) for path in folder.iterdir()] == [("t.aws", damaged)]
