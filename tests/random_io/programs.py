"""Turns sound sequences of commands into channel programs, and spoils some of them."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from random_io.batch import Program
from support.channel import (
    CHAIN_COMMAND,
    CHAIN_DATA,
    SKIP,
    SLI,
    TRANSFER_IN_CHANNEL,
    Ccw,
    tic,
)

# Goes back to the search before it.
REPEAT = Ccw(TRANSFER_IN_CHANNEL, 0)


def _spoiled(random: Random, ccw: Ccw, commands: Sequence[int]) -> list[Ccw]:
    """What takes the place of one CCW."""
    data = ccw.buffer
    at = random.randrange(len(data))
    match random.choice(["drop", "twice", "insert", "count", "flag", "byte", "split"]):
        case "drop":
            return []
        case "twice":
            return [ccw, ccw]
        case "insert":
            command = random.choice([random.choice(commands), random.randrange(256)])
            command += command & 0xF == TRANSFER_IN_CHANNEL
            return [Ccw(command, random.choice([1, 8, 64]), random.choice([0, SLI])), ccw]
        case "count":
            return [replace(ccw, data=random.choice([data[: at + 1], data + bytes(3)]))]
        case "flag":
            return [replace(ccw, flags=ccw.flags ^ random.choice([SLI, SKIP]))]
        case "byte":
            changed = bytes([data[at] ^ 1 << random.randrange(8)])
            return [replace(ccw, data=data[:at] + changed + data[at + 1 :])]
    if at == 0:
        return [ccw]
    return [Ccw(ccw.command, data[:at], CHAIN_DATA), replace(ccw, data=data[at:])]


def finish(random: Random, ccws: Program, commands: Sequence[int]) -> Program:
    """Chains the CCWs, after spoiling two programs in five. `commands` are the device's own."""
    at = random.randrange(len(ccws))
    # A search and its TIC stay together, or the program might never end.
    if random.random() < 0.4 and REPEAT not in ccws[at : at + 2]:
        ccws = ccws[:at] + _spoiled(random, ccws[at], commands) + ccws[at + 1 :] or ccws
    return chained(ccws)


def chained(ccws: Program) -> Program:
    def link(index: int, ccw: Ccw) -> Ccw:
        if ccw == REPEAT:
            return tic(index - 1)
        if ccw.flags & CHAIN_DATA or index == len(ccws) - 1:
            return ccw
        return replace(ccw, flags=ccw.flags | CHAIN_COMMAND)

    return [link(index, ccw) for index, ccw in enumerate(ccws)]


def reading(random: Random, command: int, size: int) -> Ccw:
    """Usually tolerates any length."""
    return Ccw(command, max(size, 1), SLI if random.random() < 0.8 else 0)
