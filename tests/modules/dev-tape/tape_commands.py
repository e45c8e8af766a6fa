"""The commands of tape drives, and a machine to give them."""

from support.channel import DONE, SENSE, SLI, UNIT_CHECK, UNIT_EXCEPTION, Ccw, Channel
from support.machine import EMULATOR, Architecture, Start

REWIND, UNLOAD, ERASE_GAP, WRITE_MARK, ERASE = (
    Ccw(code, 1, SLI) for code in (0x07, 0x0F, 0x17, 0x1F, 0x97)
)
BACK_BLOCK, BACK_FILE, FORWARD_BLOCK, FORWARD_FILE = (
    Ccw(code, 1, SLI) for code in (0x27, 0x2F, 0x37, 0x3F)
)
READ, READ_BACKWARD = Ccw(0x02, 0xFFFF, SLI), Ccw(0x0C, 0xFFFF, SLI)
READ_BLOCK_ID = Ccw(0x22, 8)
CHECKED, MARKED = DONE | UNIT_CHECK, DONE | UNIT_EXCEPTION


def write(block: bytes) -> Ccw:
    return Ccw(0x01, block) if block else WRITE_MARK


def locate(block_id: int) -> Ccw:
    return Ccw(0x4F, block_id.to_bytes(4, "big"))


def drive(start: Start, operands: str, statements: str = "", emulator: str = EMULATOR) -> Channel:
    machine = start(f"ARCHMODE S/370\nMAINSIZE 2\n{statements}\n0580 {operands}", emulator)
    return Channel(machine, 0x580, Architecture.S370)


def read(tape: Channel, ccw: Ccw = READ) -> bytes:
    """The next block, or nothing for a tapemark."""
    result = tape.run(ccw)
    size = len(ccw.buffer) - result.residual
    assert result.unit_status == (DONE if size else MARKED), result.sense.hex()
    return result.data[0][result.residual :] if ccw == READ_BACKWARD else result.data[0][:size]


def sense(tape: Channel) -> bytes:
    result = tape.run(Ccw(SENSE, 32, SLI))
    return result.data[0][: 32 - result.residual]
