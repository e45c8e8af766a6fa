"""Random AWS tapes, and channel programs for them."""

import struct
from random import Random

from random_io.batch import Case, Program
from random_io.programs import finish, reading
from support.channel import SLI, Ccw

TYPES = ["3410", "3411", "3420", "3422", "3430", "3480", "3490", "3590", "8809", "9347", "9348"]
WRITE, READ, READ_BACKWARD = 0x01, 0x02, 0x0C
MOTIONS = [0x07, 0x17, 0x1F, 0x27, 0x2F, 0x37, 0x37, 0x37, 0x3F, 0x03, 0xC3]
INQUIRIES = [0x04, 0xE4, 0x22, 0x24, 0x34]
LOCATE_BLOCK, REWIND_UNLOAD = 0x4F, 0x0F


def _tape(random: Random) -> bytes:
    sizes = [random.choice([0, 18, 80, 80, 80, 300]) for _ in range(random.randint(4, 12))]
    image, previous = b"", 0
    for size in sizes + [0, 0]:
        image += struct.pack("<HHBx", size, previous, 0xA0 if size else 0x40)
        image += random.randbytes(size)
        previous = size
    return image


def _command(random: Random) -> Ccw:
    kinds = [
        reading(random, READ, 80),
        Ccw(random.choice(MOTIONS), 1, SLI),
        Ccw(WRITE, random.randbytes(random.choice([18, 80, 300]))),
        reading(random, READ_BACKWARD, 80),
        reading(random, random.choice(INQUIRIES), 32),
        Ccw(LOCATE_BLOCK, struct.pack(">I", 0x0100_0000 + random.randrange(8))),
        Ccw(REWIND_UNLOAD, 1, SLI),
    ]
    return random.choices(kinds, [30, 30, 10, 10, 5, 3, 1])[0]


def _program(random: Random) -> Program:
    ccws = [_command(random) for _ in range(random.randint(1, 3))]
    return finish(random, ccws, MOTIONS + INQUIRIES)


def case(random: Random, device_type: str) -> Case:
    arguments = random.choice([""] * 9 + ["ro"])
    return Case(device_type, _tape(random), [_program(random) for _ in range(6)], arguments)
