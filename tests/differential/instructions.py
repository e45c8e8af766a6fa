"""Random instructions: whatever random bytes the GNU disassembler accepts."""

import collections
import random
import re
import subprocess
import tempfile
from collections.abc import Iterable
from typing import NamedTuple

# Where an opcode goes on after its first byte: in which byte, and with how many values.
EXTENSIONS = {
    **dict.fromkeys([0x01, 0xB2, 0xB3, 0xB9, 0xE5], (1, 256)),
    **dict.fromkeys([0xE3, 0xEB, 0xEC, 0xED], (5, 256)),
    **dict.fromkeys([0xA5, 0xA7, 0xC0, 0xC2, 0xC4, 0xC6, 0xC8, 0xCC], (1, 16)),
}
VECTOR_OPCODES = {0xE6, 0xE7}

# These leave the driver, or give another result on each run or each model.
UNREPEATABLE = re.compile(r"svc|stck[ef]?|stfle|ptff|ectg|ecag|prno|ppno|tbeginc?|iucv")

ROW = 16  # bytes for each instruction in the disassembler's input
LISTED = re.compile(r"(?m)^ *(\w*)0:\t[^\t]*\t([a-z]\w*)\t?(\S*)")

Opcode = tuple[int, int]


class Instruction(NamedTuple):
    code: bytes
    mnemonic: str
    operands: str


def _encode(rng: random.Random, opcode: Opcode, zeros: float) -> bytes:
    first, extension = opcode
    digits = "".join("0" if rng.random() < zeros else f"{rng.randrange(16):x}" for _ in range(10))
    code = bytearray([first, *bytes.fromhex(digits)])
    if first in EXTENSIONS:
        at, count = EXTENSIONS[first]
        code[at] = code[at] & -count | extension
    return bytes(code[: (2, 4, 4, 6)[first >> 6]])


def _disassemble(drawn: list[tuple[Opcode, bytes]]) -> Iterable[tuple[Opcode, Instruction]]:
    with tempfile.NamedTemporaryFile() as file:
        file.write(b"".join(code.ljust(ROW, b"\x07") for _, code in drawn))
        file.flush()
        command = ["s390x-linux-gnu-objdump", "-Dz", "-bbinary", "-ms390:64-bit", file.name]
        listing = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    for at, mnemonic, operands in LISTED.findall(listing):
        row = int(at or "0", 16)
        target = re.search(r"0x(\w+)$", operands)
        branches_to_itself = target and (int(target[1], 16) - row * ROW) % 2**24 == 0
        if not branches_to_itself and not UNREPEATABLE.fullmatch(mnemonic):
            yield drawn[row][0], Instruction(drawn[row][1], mnemonic, operands)


def draw(rng: random.Random, each: int) -> list[Instruction]:
    """Up to `each` instructions for every opcode outside the vector facility."""
    opcodes = [
        (first, extension)
        for first in range(1, 256)
        if first not in VECTOR_OPCODES
        for extension in range(EXTENSIONS.get(first, (0, 1))[1])
    ]
    probes = [(opcode, _encode(rng, opcode, zeros)) for opcode in opcodes for zeros in (1, 0.5)]
    known = dict(_disassemble(probes))
    found = collections.defaultdict(list)
    drawn = [
        (opcode, _encode(rng, opcode, rng.choice([0.1, 0.3, 0.6])))
        for opcode in known
        for _ in range(3 * each)
    ]
    for opcode, instruction in _disassemble(drawn):
        found[opcode].append(instruction)
    return [instruction for same in found.values() for instruction in same[:each]]
