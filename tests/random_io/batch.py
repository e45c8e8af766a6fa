"""Runs many cases in one machine. Each has a device and a medium of its own."""

import dataclasses
import struct
import tempfile
from collections.abc import Sequence
from pathlib import Path

from support.assembler import assemble
from support.channel import CHAIN_DATA, PROGRAM_ADDRESS, TRANSFER_IN_CHANNEL, UNIT_CHECK, Ccw
from support.machine import Architecture, Machine

JOBS, JOB_SIZE, PROGRAMS = 0x1000, 64, 0x40000
FIRST_DEVICE = 0x100
MOST_CASES = 200

Program = list[Ccw]


@dataclasses.dataclass
class Case:
    device_type: str
    medium: bytes
    programs: list[Program]
    arguments: str = ""


@dataclasses.dataclass
class Ending:
    last: int  # the position of the CCW that the status names
    unit_status: int
    channel_status: int
    residual: int
    sense: bytes
    data: list[bytes]  # each CCW's buffer afterwards


@dataclasses.dataclass
class Outcome:
    endings: list[Ending]
    medium: bytes


@dataclasses.dataclass
class _Placed:
    address: int
    buffers: list[slice]


def _place(program: Program, image: bytearray) -> _Placed:
    placed = _Placed(len(image), [])
    image += bytes(8 * len(program) + 16)  # a chain that runs off the end meets zeros
    backward = chained_data = False
    for index, ccw in enumerate(program):
        count = len(ccw.buffer)
        placed.buffers.append(slice(len(image), len(image) + count))
        address = len(image)
        if ccw.command == TRANSFER_IN_CHANNEL and ccw.address:
            address = ccw.address - PROGRAM_ADDRESS + placed.address
        else:
            backward = backward if chained_data else ccw.command & 0xF == 0xC
            chained_data = bool(ccw.flags & CHAIN_DATA)
            address += count - 1 if backward else 0
        image += ccw.buffer + bytes(-count % 8)
        word = ccw.command << 24 | address
        struct.pack_into(">IBxH", image, placed.address + 8 * index, word, ccw.flags, count)
    return placed


def _ending(storage: bytes, job: int, placed: _Placed) -> Ending:
    address, unit, channel, residual, unsensed = struct.unpack_from(">IBBH6xH", storage, job + 8)
    sense = storage[job + 32 : job + 64 - unsensed] if unit & UNIT_CHECK else b""
    data = [storage[buffer] for buffer in placed.buffers]
    return Ending((address - placed.address) // 8 - 1, unit, channel, residual, sense, data)


def _write_sparsely(path: Path, content: bytes) -> None:
    page = 4096
    with path.open("wb") as file:
        for at in range(0, len(content), page):
            if (piece := content[at : at + page]) != bytes(page):
                file.seek(at)
                file.write(piece)
        file.truncate(len(content))


def run(emulator: str, cases: Sequence[Case]) -> list[Outcome]:
    assert len(cases) <= MOST_CASES
    driver = assemble(Path(__file__).with_name("batch.s"), Architecture.ESA390)
    image = bytearray(driver.image.ljust(PROGRAMS, b"\0"))
    placed = [[_place(program, image) for program in case.programs] for case in cases]
    jobs = [(number, each) for number, programs in enumerate(placed) for each in programs]
    for index, (number, each) in enumerate(jobs):
        struct.pack_into(">II", image, JOBS + JOB_SIZE * index, 0x10000 + number, each.address)

    with tempfile.TemporaryDirectory() as name:
        media = [Path(name, f"medium{number}.aws") for number in range(len(cases))]
        configuration = Architecture.ESA390.statement + "MAINSIZE 16\nCODEPAGE default\n"
        for number, (case, medium) in enumerate(zip(cases, media)):
            _write_sparsely(medium, case.medium)
            configuration += (
                f"{FIRST_DEVICE + number:04X} {case.device_type} {medium} {case.arguments}\n"
            )
        with Machine(configuration, emulator=emulator) as machine:
            assert machine.run(bytes(image)) == 0
            storage = machine.read(0, len(image))
        endings = (_ending(storage, JOBS + JOB_SIZE * n, each) for n, (_, each) in enumerate(jobs))
        return [
            Outcome([next(endings) for _ in case.programs], medium.read_bytes())
            for case, medium in zip(cases, media)
        ]
