"""Random count-key-data volumes of two cylinders, and channel programs for them."""

import functools
import struct
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from random import Random

from random_io.batch import Case, Program
from random_io.programs import REPEAT, chained, finish, reading
from support.channel import SLI, Ccw

TYPES = ["2305", "2311", "2314", "3330", "3340", "3350", "3375", "3380", "3390", "9345"]
HEADER_SIZE, END_MARKER = 512, b"\xff" * 8
MULTITRACK = 0x80
SEEK, SET_FILE_MASK, DEFINE_EXTENT, LOCATE_RECORD = 0x07, 0x1F, 0x63, 0x47
READ_IPL, READ_COUNT, READ_RECORD_ZERO, READ_HOME_ADDRESS = 0x02, 0x12, 0x16, 0x1A
READ_MULTIPLE, WRITE_HOME_ADDRESS, WRITE_COUNT_KEY_AND_DATA = 0x5E, 0x19, 0x1D
WRITE_RECORD_ZERO = 0x15
SEEKS = [SEEK, 0x0B, 0x1B]
SEARCHES = [0x29, 0x49, 0x69, 0x31, 0x51, 0x71, 0x39]
UPDATE_WRITES = [0x05, 0x0D]
SENSE_COMMANDS = [0x04, 0x94, 0xA4, 0xB4]
READS = [0x06, 0x0E, 0x1E, READ_COUNT, READ_RECORD_ZERO, READ_HOME_ADDRESS, READ_MULTIPLE]
UNPOSITIONED = [READ_IPL, 0x03, 0x13, 0x17, 0x22, 0x64, 0xE4, *SENSE_COMMANDS]
COMMANDS = READS + UNPOSITIONED + UPDATE_WRITES + SEARCHES + [0x1D, 0x11, 0x15, 0x23]


@functools.cache
def _blank(device_type: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "volume")
        command = ["dasdinit", "-r", str(path), device_type, "2"]
        subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=True)
        return path.read_bytes()


def tracks(volume: bytes) -> list[bytes]:
    """Each up to its end marker, past which an image holds leftovers."""
    size = struct.unpack_from("<I", volume, 12)[0]
    found = []
    for start in range(HEADER_SIZE, len(volume), size):
        end = start + 5
        while end + 8 <= start + size and volume[end : end + 8] != END_MARKER:
            end += 8 + sum(struct.unpack_from(">BH", volume, end + 5))
        found.append(volume[start : min(end, start + size)])
    return found


@dataclass
class Record:
    identifier: bytes
    key: bytes
    data: bytes

    def __bytes__(self) -> bytes:
        lengths = struct.pack(">BH", len(self.key), len(self.data))
        return self.identifier + lengths + self.key + self.data


class Maker:
    """Fills the first tracks and those on both sides of the end of the first cylinder."""

    def __init__(self, random: Random, device_type: str) -> None:
        self.random = random
        self.volume = bytearray(_blank(device_type))
        self.heads, size = struct.unpack_from("<II", self.volume, 8)
        self.records: dict[bytes, list[Record]] = {}
        for number in 0, 1, 2, self.heads - 1, self.heads:
            track = struct.pack(">HH", *divmod(number, self.heads))
            records = [self.record(track, r) for r in range(1, random.randint(2, 5))]
            self.records[track] = records
            image = b"".join(map(bytes, records)) + END_MARKER
            start = HEADER_SIZE + number * size + 21
            self.volume[start : start + len(image)] = image

    def record(self, track: bytes, number: int) -> Record:
        key = self.random.randbytes(self.random.choice([0, 8, 8]))
        data = self.random.randbytes(self.random.choice([0, 40, 80, 80, 80, 80, 80, 300]))
        return Record(track + bytes([number]), key, data)

    def reads(self, count: int) -> Program:
        choice = self.random.choice
        weighted = READS[:4] * 3 + READS[:6]
        commands = [choice(weighted) | choice([0, MULTITRACK]) for _ in range(count)]
        return [reading(self.random, command, choice([8, 80, 400])) for command in commands]

    def formats(self, after: Record) -> Program:
        track, number = after.identifier[:4], after.identifier[4]
        added = range(number + 1, number + self.random.randint(2, 4))
        return [Ccw(WRITE_COUNT_KEY_AND_DATA, bytes(self.record(track, each))) for each in added]

    def rewritten(self, command: int, size: int) -> Ccw:
        return Ccw(command, self.random.randbytes(max(size, 1)), SLI)

    def search(self, record: Record) -> Program:
        choice = self.random.choice
        kind = choice([0x20] * 5 + [0x40, 0x60]) | choice([0, 0, MULTITRACK])
        if record.key and self.random.random() < 0.3:
            return [Ccw(kind | 0x09, record.key, SLI), REPEAT]
        absent = record.identifier[:4] + b"\x09"
        return [Ccw(kind | 0x11, choice([record.identifier] * 7 + [absent])), REPEAT]

    def after_search(self, record: Record) -> Program:
        return self.random.choice(
            [
                self.reads(self.random.randint(1, 6)),
                self.reads(2),
                [Ccw(READ_MULTIPLE, 1500, SLI)],
                [self.rewritten(0x05, len(record.data)), *self.reads(1)],
                [self.rewritten(0x0D, len(record.key + record.data))],
                self.formats(record),
                [Ccw(0x06, 400, SLI), *self.formats(record)],
                [Ccw(0x01, bytes(self.record(record.identifier[:4], record.identifier[4] + 1)))],
                [Ccw(0x11, bytes(record), SLI)],
            ]
        )

    def classic(self, record: Record) -> Program:
        random, track = self.random, record.identifier[:4]
        ccws = [Ccw(random.choice([SEEK] * 5 + SEEKS), bytes(2) + track)]
        if random.random() < 0.3:
            ccws.append(Ccw(SET_FILE_MASK, bytes([random.randrange(256) & 0xD8])))
        if random.random() < 0.1:
            ccws.append(Ccw(0x23, b"\0"))
        if random.random() < 0.2:
            return ccws + self.reads(random.randint(1, 6))
        return ccws + self.search(record) + self.after_search(record)

    def whole_track(self, record: Record) -> Program:
        track = record.identifier[:4]
        zero = Record(track + b"\0", b"", bytes(8))
        written = Ccw(WRITE_HOME_ADDRESS, b"\0" + track, SLI)
        home = self.random.choice([[Ccw(0x39, track), REPEAT], [written]])
        start = [Ccw(SEEK, bytes(2) + track), Ccw(SET_FILE_MASK, b"\xc0")]
        return start + home + [Ccw(WRITE_RECORD_ZERO, bytes(zero)), *self.formats(zero)]

    def extended(self, record: Record) -> Program:
        random, track = self.random, record.identifier[:4]
        domains: list[tuple[int, int, Program]] = [
            (0x00, 0, []),
            (0x06, 0, [Ccw(0x86, 400, SLI)] * random.randint(1, 5)),
            (0x16, 0, self.reads(random.randint(1, 3))),
            (0x0C, 0, [Ccw(0xDE, 1500, SLI)] * random.randint(1, 2)),
            (0x01, len(record.data), [self.rewritten(0x85, len(record.data))]),
            (0x03, 0, self.formats(record)),
        ]
        operation, length, ccws = random.choice(domains)
        mask = random.choice([0x00, 0x00, 0x40, 0x80, 0xC0])
        last = random.choice([track, struct.pack(">HH", 1, self.heads - 1)])
        extent = bytes([mask, 0xC0]) + bytes(10) + last
        orientation = random.choice([0x00] * 6 + [0x40, 0x80, 0xC0])
        locate = bytes([orientation | operation, 0x80 if length else 0, 0, len(ccws)])
        locate += track + record.identifier + struct.pack(">BH", 0xFF, length)
        return [Ccw(DEFINE_EXTENT, extent), Ccw(LOCATE_RECORD, locate), *ccws]

    def unpositioned(self, _: Record) -> Program:
        return [reading(self.random, self.random.choice(UNPOSITIONED + READS[:1]), 64)]

    def program(self) -> Program:
        random = self.random
        record = random.choice(random.choice(list(self.records.values())))
        kinds = [self.classic, self.extended, self.whole_track, self.unpositioned]
        sound = random.choices(kinds, [10, 5, 1, 2])[0](record)
        program = finish(random, sound, COMMANDS)
        # Hercules can hang in a search that no seek precedes.
        has_lost_seek = sound[0].command in SEEKS and program[0].command not in SEEKS
        return self.program() if has_lost_seek else program


def case(random: Random, device_type: str) -> Case:
    maker = Maker(random, device_type)
    # Hercules crashes when a disk's first command is a read.
    track = random.choice(list(maker.records))
    opening = chained([Ccw(SEEK, bytes(2) + track), Ccw(READ_HOME_ADDRESS, 5)])
    return Case(device_type, bytes(maker.volume), [opening, maker.program()])
