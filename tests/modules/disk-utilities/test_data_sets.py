"""The utilities that put data sets on a volume and take them off, beside Hercules's."""

import json
import struct

import pytest

from support import disks
from support.disks import run, utility

PARTITIONED, SEQUENTIAL, FIXED_BLOCKED, UNDEFINED = 0x0200, 0x4000, 0x90, 0xC0


ONE_TEXT_RECORD = 0x01


def ebcdic(text, width=0):
    return text.ljust(width).encode("cp037")


def cards(*lines):
    return b"".join(ebcdic(f"{line:72}{number:08}") for number, line in enumerate(lines))


def unload(members, record_format=FIXED_BLOCKED):
    """IEBCOPY's records for members (name, blocks, user data), with one block on each track.

    User data that is a number stands for a load module's, whose text is that block.
    """

    def block(track, key, data):
        return struct.pack(">4xHHBBH", *divmod(track + 30, 30), 1, len(key), len(data)) + key + data

    entries, blocks = b"", []
    for name, contents, user in members:
        first = len(blocks) + 1
        if isinstance(user, int):
            size = len(contents[user])
            user = struct.pack(">HB5xB2xHH7x", first + user, 1, ONE_TEXT_RECORD, size, size)
        indicator = len(user) // 2 | (0x20 if record_format == UNDEFINED else 0)
        entries += ebcdic(name, 8) + struct.pack(">HBB", first, 1, indicator) + user
        blocks += [block(first + n, b"", data) for n, data in enumerate([*contents, b""])]
    entries += disks.END_MARKER + bytes(4)
    directory = (struct.pack(">H", len(entries) + 2) + entries).ljust(256, b"\0")
    header = struct.pack(
        ">IHHHBBxxHIIHH28x", 0xCA6D0F, PARTITIONED, 3120, 80, record_format, 0, 3140, 0x3050200B,
        19069, 560, 30,
    )  # fmt: skip
    extents = b"\1".ljust(16, b"\0") + struct.pack(">6x5H", 1, 0, 9, 29, 270).ljust(260, b"\0")
    return [
        header,
        extents,
        bytes(9) + b"\x08\x01\x00" + disks.END_MARKER + directory + bytes(12),
        *blocks,
    ]


def transmission(records, organization):
    def segments(data, flags=0):
        pieces = [data[at : at + 253] for at in range(0, len(data), 253)]
        return b"".join(
            bytes([len(piece) + 2, flags | (n == 0) << 7 | (n == len(pieces) - 1) << 6]) + piece
            for n, piece in enumerate(pieces)
        )

    def control(name, prefix=b"", units=None):
        fields = (
            struct.pack(">3H", key, 1, len(value)) + value for key, value in (units or {}).items()
        )
        return segments(ebcdic(name) + prefix + b"".join(fields), 0x20)

    description = {
        0x1028: ebcdic("IEBCOPY" if organization == PARTITIONED else "INMCOPY"),
        0x0002: ebcdic("SENT"),
        0x003C: struct.pack(">H", organization),
        0x0042: struct.pack(">I", 80),
        0x0030: struct.pack(">I", 3120),
        0x0049: bytes([FIXED_BLOCKED, 0]),
    }
    whole = control("INMR01", units={0x1011: ebcdic("NODE"), 0x1012: ebcdic("USER")})
    whole += control("INMR02", struct.pack(">I", 1), description) + control("INMR03")
    whole += b"".join(map(segments, records)) + control("INMR06")
    return whole + b"\x40" * (-len(whole) % 80)


MEMBERS = [
    ("ALPHA", [cards(*(f"line {n}" for n in range(39)))] * 8, b""),
    ("BETA", [cards("just this")], b"statistics"),
]

CONTROL = """\
# One of each method
test01 {type} 12 ipl.obj
my.library xmit library.xmi
sysctlg cvol trk 2 0 0 ps f 256 256 8
sysvtoc vtoc trk 2
sys1.logrec dip trk 1
my.binary seq ipl.obj trk 1 0 0 ps fb 80 800
my.text text text trk 1 1 0 ps fb 80 160
my.sent xmseq cards.xmi
my.direct empty cyl 1 1 0 da f 176 176 0
my.new empty trk 2 1 3 po fb 80 3120
"""


@pytest.fixture(name="sources")
def source_files(tmp_path):
    text = b"\2" + ebcdic("TXT ") + struct.pack(">3x2sH4x", b"@@", 8) + b"IPL TEXT"
    (tmp_path / "ipl.obj").write_bytes(text.ljust(80, b"@") + b"\2" + ebcdic("END", 79))
    (tmp_path / "text").write_text("one\ntwo\r\nthree\n")
    (tmp_path / "library.xmi").write_bytes(transmission(unload(MEMBERS), PARTITIONED))
    (tmp_path / "cards.xmi").write_bytes(transmission([cards("a"), cards("b")], SEQUENTIAL))
    (tmp_path / "control").write_text(CONTROL.format(type=3350))
    return tmp_path


def comparable(track):
    """Without what Hercules leaves over in the DSCB of a data set that has no directory."""
    dscb = ebcdic("1TEST01")
    while (at := track.find(dscb)) >= 0:
        track = track[:at] + bytes(17) + track[at + 17 :]
    return track


@pytest.mark.parametrize("kind", ["2314", "3330", "3350", "3380", "3390"])
def test_dasdload_makes_the_volume_that_hercules_makes(sources, kind):
    (sources / "control").write_text(CONTROL.format(type=kind))
    utility(sources, "dasdload", "control", "ours")
    run(sources, "dasdload", "control", "theirs", "0")
    ours, theirs = (disks.plain_tracks(sources / name) for name in ("ours", "theirs"))
    assert [comparable(track) for track in ours] == [comparable(track) for track in theirs]


def test_what_was_loaded_comes_out_again(sources):
    utility(sources, "dasdload", "-z", "control", "v")
    assert utility(sources, "dasdls", "v") in run(sources, "dasdls", "v")
    assert "MY.TEXT " in utility(sources, "dasdls", "-hdr", "-info", "-caldt", "-cchh", "v")
    listing = json.loads(utility(sources, "dasdls", "--json", "v"))
    assert listing["volser"] == "TEST01" and listing["data_sets"][0]["dsorg"] == "PO"

    assert utility(sources, "dasdcat", "-i", "v", "my.library/?") == "alpha\nbeta\n"
    assert (
        utility(sources, "dasdcat", "-i", "v", "my.library/beta:c", "my.sent:c")
        == "just this\na\nb\n"
    )
    assert "no member GAMMA" in utility(sources, "dasdcat", "-i", "v", "my.library/gamma", status=1)

    utility(sources, "dasdseq", "-ascii", "v", "my.text")
    assert (sources / "my.text").read_text() == "one\ntwo\nthree\n"
    assert "exists already" in utility(sources, "dasdseq", "v", "my.text", status=1)
    utility(sources, "dasdpdsu", "v", "my.library")
    assert (sources / "alpha.mac").read_bytes() == b"".join(MEMBERS[0][1])


def test_variable_records_and_bare_unloads(sources):
    blocks = (struct.pack(">HxxHxx", len(r) + 8, len(r) + 4) + r for r in unload(MEMBERS))
    (sources / "unload").write_bytes(b"".join(blocks))
    (sources / "control").write_text(
        "v 3380 2\nv.text text text trk 1 0 0 ps vb 84 20\nu iebcopy unload\n"
    )
    utility(sources, "dasdload", "control", "v")
    assert (
        utility(sources, "dasdcat", "-i", "v", "v.text:c", "u/beta:c")
        == "one\ntwo\nthree\njust this\n"
    )


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("a empty cyl 99", "control:2: the volume is full"),
        ("a emtpy", "did you mean 'EMPTY'"),
        ("a empty trk -1", "control:2: the primary space must be"),
        ("a empty trk 1 0 0 ps fx", "'fx' is no RECFM"),
        ("a text text trk 1 0 0 ps fb 4 8", "text:3: a record of 5 bytes is too long"),
        ("a xmit text", "text: it is no XMIT file"),
    ],
)
def test_dasdload_names_the_faulty_line_and_writes_nothing(sources, statement, cause):
    (sources / "control").write_text(f"v 3330 2\n{statement}\n")
    assert cause in utility(sources, "dasdload", "control", "v", status=1)
    assert not list(sources.glob("v*"))


def test_xmit_files_are_listed_and_extracted(sources):
    listing = json.loads(utility(sources, "xmitls", "--json", "library.xmi"))
    assert listing["from"] == "NODE.USER"
    assert listing["files"][0]["members"][1] == {"name": "BETA", "alias": False, "bytes": 80}
    assert "SENT DSORG=PS RECFM=FB LRECL=80" in utility(sources, "xmitls", "cards.xmi")
    utility(sources, "xmitget", "-c", "-d", "out", "library.xmi", "beta")
    assert {file.name: file.read_text() for file in (sources / "out").iterdir()} == {
        "beta": "just this\n"
    }

    whole = (sources / "library.xmi").read_bytes()
    for length in range(1, 1200, 97):
        (sources / "short.xmi").write_bytes(whole[:length])
        assert "cut short" in utility(sources, "xmitls", "short.xmi", status=1)


def test_a_member_name_is_never_a_path(tmp_path):
    members = [(name, [cards("x")], b"") for name in ("..", "../UP", "/ROOT")]
    (tmp_path / "x.xmi").write_bytes(transmission(unload(members), PARTITIONED))
    utility(tmp_path, "xmitget", "-d", "out", "x.xmi")
    assert len(list((tmp_path / "out").iterdir())) == 3
    assert sorted(file.name for file in tmp_path.iterdir()) == ["out", "x.xmi"]


def test_dasdisup_agrees_with_hercules(tmp_path):
    def module(table):
        return [b"control!", bytes(8) + table.ljust(20, b"\0") + ebcdic("019") + b"\1"]

    both_parts = ebcdic("0A") + bytes(4) + b"\xff\xff" + ebcdic("1B") + bytes(4)
    members = [
        ("IFG0190A", module(b""), 1),
        ("IGC0001I", module(both_parts), 1),
        ("IGG0191B", module(b""), 1),
    ]
    (tmp_path / "x.xmi").write_bytes(transmission(unload(members, UNDEFINED), PARTITIONED))
    (tmp_path / "control").write_text("sysres 2314 2\nsys1.svclib xmit x.xmi\n")
    for name in "ours", "theirs":
        utility(tmp_path, "dasdload", "control", name)
    before = disks.plain_tracks(tmp_path / "ours")
    utility(tmp_path, "dasdisup", "ours")
    run(tmp_path, "dasdisup", "theirs", status=None)
    assert (
        before != disks.plain_tracks(tmp_path / "ours") == disks.plain_tracks(tmp_path / "theirs")
    )
