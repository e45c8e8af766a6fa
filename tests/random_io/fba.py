"""Random fixed-block volumes, and channel programs for them."""

import struct
from random import Random

from random_io.batch import Case, Program
from random_io.programs import finish, reading
from support.channel import Ccw

TYPES = ["0671", "3310", "3370", "9313", "9332", "9335", "9336"]
BLOCK, BLOCKS = 512, 24
WRITE, READ, LOCATE, DEFINE_EXTENT = 0x41, 0x42, 0x43, 0x63
OTHERS = [0x02, 0x03, 0x04, 0x14, 0x64, 0x94, 0xA4, 0xB4, 0xE4]


def _transfer(random: Random, first: int, last: int) -> Program:
    count = random.randint(1, 3)
    operation = random.choice([1, 1, 2, 5, 6, 6, 6])
    replication = count if operation == 2 else 0
    block = random.randint(first, last)
    locate = Ccw(LOCATE, struct.pack(">BBHI", operation, replication, count, block))
    if operation in (1, 5):
        return [locate, Ccw(WRITE, random.randbytes(count * BLOCK))]
    return [locate, reading(random, READ, count * BLOCK)]


def _program(random: Random) -> Program:
    if random.random() < 0.2:
        ccws = [reading(random, random.choice(OTHERS), random.choice([24, BLOCK]))]
    else:
        first = random.randrange(100)
        last = first + random.randrange(4, 16)
        mask = random.choice([0x00, 0x00, 0x40, 0xC0])
        extent = struct.pack(">BxH3I", mask, BLOCK, random.randrange(12), first, last)
        ccws = [Ccw(DEFINE_EXTENT, extent)]
        for _ in range(random.randint(1, 2)):
            ccws += _transfer(random, first, last)
    return finish(random, ccws, OTHERS + [WRITE, READ, LOCATE, DEFINE_EXTENT])


def case(random: Random, device_type: str) -> Case:
    return Case(device_type, random.randbytes(BLOCKS * BLOCK), [_program(random) for _ in range(4)])
