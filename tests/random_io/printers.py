"""Random channel programs for printers."""

from random import Random

from random_io.batch import Case, Program
from random_io.programs import finish, reading
from support.channel import SLI, Ccw

TYPES = ["1403", "3211"]
SPACING = [0x00, 0x08, 0x08, 0x08, 0x10, 0x18]
SKIPS = [0x88, 0x88, 0x88, *range(0x90, 0xE8, 8)]
CONTROLS = [0x03, 0x23, 0x43, 0x73, 0x7B]
INQUIRIES = [0x04, 0xE4]
UNFOLD, FOLD, LOAD_FORMS_CONTROL = 0x23, 0x43, 0x63


def _form(random: Random) -> bytes:
    lines = [1] + [random.choice([0] * 8 + [2, 3, 4, 5]) for _ in range(random.randint(10, 60))]
    return random.choice([b"", b"\x81"]) + bytes(lines + [0x10])


def _command(random: Random) -> Ccw:
    motion = random.choice(random.choice([SPACING] * 3 + [SKIPS]))
    text = "".join(random.choices("ABCxyz019 .,*", k=random.randint(1, 132)))
    kinds = [
        Ccw(motion | 1, text.encode("cp037"), SLI),
        Ccw(motion | 3, 1, SLI),
        Ccw(random.choice(CONTROLS), 1, SLI),
        reading(random, random.choice(INQUIRIES), 32),
        Ccw(LOAD_FORMS_CONTROL, _form(random), SLI),
    ]
    return random.choices(kinds, [50, 20, 5, 2, 2])[0]


def _program(random: Random) -> Program:
    ccws = [_command(random) for _ in range(random.randint(1, 16))]
    return finish(random, ccws, CONTROLS + INQUIRIES)


def case(random: Random, device_type: str) -> Case:
    return Case(device_type, b"", [_program(random)])
