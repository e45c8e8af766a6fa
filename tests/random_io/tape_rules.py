"""The known differences of tape drives."""

from random_io.difference import Difference
from random_io.rules import SENSE, Rules
from random_io.tapes import LOCATE_BLOCK, READ_BACKWARD
from support.channel import UNIT_EXCEPTION
from support.channel import SENSE as SENSE_COMMAND

RULES = Rules()
STREAMERS = ["8809", "9347", "9348"]
REELS = ["3410", "3411", "3420", "3422", "3430", *STREAMERS]


def _without_drive_state(device_type: str, sense: bytes) -> bytes:
    """Less the bits that Hercules never sets."""
    if device_type in REELS:
        ignored = {1: 0x04, 3: 0x02 * (device_type not in STREAMERS)}
    else:
        ignored = {1: 0x84, 4: 0xFF, 5: 0xFF, 6: 0xFF, 25: 0x06, 29: 0xFF}
    return bytes(byte & ~ignored.get(at, 0) for at, byte in enumerate(sense)).rstrip(b"\0")


@RULES.add(SENSE | {"data"})
def tape_sense(d: Difference) -> object:
    other_data = any(
        ours != theirs and ccw.command != SENSE_COMMAND
        for ccw, ours, theirs in zip(d.program, d.ours.data, d.theirs.data)
    )
    return not other_data and all(
        _without_drive_state(d.device_type, ours) == _without_drive_state(d.device_type, theirs)
        for ours, theirs in d.senses()
    )


@RULES.add()
def tape_sense_length(d: Difference) -> object:
    return d.device_type in ("3422", "3430", "3480") and d.command == SENSE_COMMAND


@RULES.add(frozenset(["channel_status", "residual", "data"]))
def tapemark_read_backward(d: Difference) -> object:
    return d.command == READ_BACKWARD and d.ours.unit_status & UNIT_EXCEPTION


@RULES.add()
def fenced_volume(d: Difference) -> object:
    return d.device_type not in REELS and d.theirs.sense[3:4] == b"\x47"


@RULES.add()
def chained_sense_path_group(d: Difference) -> object:
    return d.command == 0x34 and d.position > 0 and d.they_reject


@RULES.add()
def set_tape_write_immediate(d: Difference) -> object:
    return d.command == 0xC3 and d.device_type not in REELS and d.sense_here(d.theirs)


@RULES.add(frozenset(["unit_status", "residual"]))
def short_block_id(d: Difference) -> object:
    return d.command == LOCATE_BLOCK and len(d.ccw.buffer) < 4 and d.same_ending


@RULES.add()
def buffered_log(d: Difference) -> object:
    return d.command in (0x24, 0xA4) and "data" in d.aspects


@RULES.add()
def optional_tape_commands(d: Difference) -> object:
    of_reels, of_cartridges = (0x0B, 0x1B, 0x8B, 0xD4, 0xF4), (0x12, 0x4E, 0x9F, 0xCB)
    return d.command in (of_reels if d.device_type in REELS else of_cartridges)
