"""The fixed-block command set, by channel programs."""

import random
import re
import struct

import pytest

from support import disks
from support.channel import CHAIN_DATA, DONE, SENSE_ID, SLI, Ccw, Channel
from support.disks import DEFINE_EXTENT, FBA_LOCATE, FBA_READ, FBA_WRITE, READ_IPL, blocks
from support.machine import HERCULES

CONTENTS = random.Random(1).randbytes(400 * 512)


@pytest.fixture(name="image")
def random_image(tmp_path):
    (tmp_path / "v").write_bytes(CONTENTS)
    return tmp_path / "v"


def test_blocks_are_read_and_written_across_groups(start, image):
    disk = Channel(start(disks.MACHINE + "150 3370 v"), 0x150)
    result = disk.run(*blocks(118, 4), Ccw(FBA_READ, 100, CHAIN_DATA), Ccw(FBA_READ, 1948))
    assert result.data[2] + result.data[3] == CONTENTS[118 * 512 : 122 * 512]

    assert disk.run(*blocks(239, 2, write=True), Ccw(FBA_WRITE, b"short", SLI)).unit_status == DONE
    written = b"short".ljust(1024, b"\0")
    assert image.read_bytes() == CONTENTS[: 239 * 512] + written + CONTENTS[241 * 512 :]


def test_read_ipl_can_repeat_and_implies_an_extent(start, image):
    disk = Channel(start(f"{disks.MACHINE}150 3310 {image.name}"), 0x150)
    last = Ccw(FBA_LOCATE, struct.pack(">BxHI", 6, 1, 399))
    result = disk.run(Ccw(READ_IPL, 24, SLI), Ccw(READ_IPL, 512), last, Ccw(FBA_READ, 512))
    assert result.data[1] + result.data[3] == CONTENTS[:512] + CONTENTS[-512:]


def test_minidisks_share_a_file_and_keep_to_their_parts(start, image):
    machine = start(disks.MACHINE + "150 9336 v 100 50\n151 9336 v 150 *")
    first, second = Channel(machine, 0x150), Channel(machine, 0x151)
    assert first.run(Ccw(READ_IPL, 512)).data[0] == CONTENTS[100 * 512 : 101 * 512]
    assert second.run(Ccw(disks.READ_CHARACTERISTICS, 32)).data[0][14:18] == struct.pack(">I", 250)
    assert first.run(*blocks(49, 2, write=True)).sense[:2] == disks.COMMAND_REJECT
    assert "is in use" in machine.command("attach 152 9336 v 140 20")
    assert "none is number 400" in machine.command("attach 152 9336 v 400")
    assert "has only 50 blocks" in machine.command("attach 152 9336 v 350 51 ro")
    assert "the origin must be" in machine.command("attach 152 9336 v -1")
    assert image.read_bytes() == CONTENTS


def test_faulty_programs_are_rejected(start, image):
    machine = start(disks.MACHINE + "150 9336 v\n151 9336 v ro")
    whole, to_write = blocks(0, 400, write=True)
    for program in [
        [Ccw(FBA_READ, 512)],
        [to_write],
        [whole, whole],
        [Ccw(DEFINE_EXTENT, 15)],
        [Ccw(DEFINE_EXTENT, b"\x40" + whole.data[1:]), to_write],
        [whole, to_write, Ccw(FBA_READ, 512)],
        [whole, Ccw(FBA_LOCATE, struct.pack(">BxHI", 6, 0, 0))],
        [whole, Ccw(FBA_LOCATE, struct.pack(">BxHI", 6, 2, 0xFFFF_FFFF))],
        [whole, Ccw(READ_IPL, 24)],
    ]:
        result = Channel(machine, 0x150).run(*program)
        assert (result.sense[:2], result.last_ccw) == (disks.COMMAND_REJECT, len(program) - 1)
    result = Channel(machine, 0x151).run(whole, to_write, Ccw(FBA_WRITE, 512))
    assert result.sense[:2] == disks.WRITE_INHIBITED
    assert image.read_bytes() == CONTENTS


def test_a_file_that_shrinks_is_an_equipment_check(start, image):
    machine = start(disks.MACHINE + "150 9336 v")
    image.write_bytes(CONTENTS[:512])
    result = Channel(machine, 0x150).run(*blocks(300, 1), Ccw(FBA_READ, 512))
    assert result.sense[:2] == disks.EQUIPMENT_CHECK
    assert re.search("HHC54020E 0:0150 .*block 300.*v is cut short", machine.log)


def test_identity_is_that_of_hercules(start, image):
    types = ["0671", "3310", "3370", "9313", "9332", "9335", "9336"]
    statements = disks.MACHINE + "".join(f"{kind} {kind} {image.name}\n" for kind in types)
    queries = Ccw(SENSE_ID, 7), Ccw(disks.READ_CHARACTERISTICS, 32), Ccw(disks.RESERVE, 24)

    def answers(machine):
        return [Channel(machine, int(kind, 16)).run(*queries) for kind in types]

    ours = answers(start(statements.replace(" v\n", " v ro\n")))
    assert ours == answers(start(statements, HERCULES))
