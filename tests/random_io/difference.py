"""How the two emulators' endings of one channel program differ."""

import dataclasses
import os

from random_io.batch import Case, Ending, Program
from support.channel import CHAIN_DATA, SENSE, Ccw

COMMAND_REJECT = 0x8000


@dataclasses.dataclass(frozen=True)
class Difference:
    case: Case
    index: int  # of the program in the case
    ours: Ending
    theirs: Ending
    aspects: set[str]
    media: tuple[bytes, bytes] = (b"", b"")

    @classmethod
    def between(cls, case: Case, index: int, ours: Ending, theirs: Ending) -> "Difference":
        fields = (field.name for field in dataclasses.fields(Ending))
        aspects = {name for name in fields if getattr(ours, name) != getattr(theirs, name)}
        return cls(case, index, ours, theirs, aspects)

    @property
    def device_type(self) -> str:
        return self.case.device_type

    @property
    def program(self) -> Program:
        return self.case.programs[self.index]

    @property
    def position(self) -> int:
        """Of the first CCW of the first command at which the two can be seen to part.

        What a Sense command read does not count; see `senses`.
        """
        buffers = enumerate(zip(self.program, self.ours.data, self.theirs.data))
        differing = [
            index
            for index, (ccw, ours, theirs) in buffers
            if ours != theirs and (ccw.command != SENSE or ccw.flags & CHAIN_DATA)
        ]
        at = min([self.ours.last, self.theirs.last, len(self.program) - 1, *differing])
        while at > 0 and self.program[at - 1].flags & CHAIN_DATA:
            at -= 1
        return at

    @property
    def ccw(self) -> Ccw:
        return self.program[self.position]

    @property
    def command(self) -> int:
        return self.ccw.command

    @property
    def end_of_command(self) -> int:
        """The position of the last CCW that is data-chained to the one at `position`."""
        at = self.position
        while self.program[at].flags & CHAIN_DATA:
            at += 1
        return at

    def sense_here(self, ending: Ending) -> int:
        """The first two sense bytes, if the program ended at this command with unit check."""
        here = self.position <= ending.last <= self.end_of_command
        return int.from_bytes(ending.sense[:2].ljust(2, b"\0"), "big") if here else 0

    @property
    def we_reject(self) -> bool:
        return bool(self.sense_here(self.ours) & COMMAND_REJECT)

    @property
    def they_reject(self) -> bool:
        return bool(self.sense_here(self.theirs) & COMMAND_REJECT)

    @property
    def same_ending(self) -> bool:
        """Both ended at this command, for the same cause."""
        return self.sense_here(self.ours) == self.sense_here(self.theirs) != 0

    def senses(self) -> list[tuple[bytes, bytes]]:
        """Each pair of sense bytes that differ, whether a unit check or a Sense command gave it."""
        pairs = [(self.ours.sense, self.theirs.sense)]
        for ccw, ours, theirs in zip(self.program, self.ours.data, self.theirs.data):
            if ccw.command == SENSE:
                pairs.append((ours, theirs))
        return [(ours, theirs) for ours, theirs in pairs if ours != theirs]

    def __str__(self) -> str:
        def show_program(program: Program) -> str:
            return " ".join(
                f"{ccw.command:02X}/{ccw.flags:02X}/{len(ccw.buffer)}"
                + (f"={ccw.buffer[:16].hex()}" if isinstance(ccw.data, bytes) else "")
                for ccw in program
            )

        def show_ending(ending: Ending) -> str:
            return (
                f"CCW {ending.last} status {ending.unit_status:02X}{ending.channel_status:02X}"
                f" residual {ending.residual} sense {ending.sense.hex() or '-'}"
                + (f" data {ending.data[self.position][:32].hex()}" * ("data" in self.aspects))
            )

        shown = self.case.programs if "medium" in self.aspects else [self.program]
        ours, theirs = self.media
        at = len(os.path.commonprefix([ours, theirs]))
        return "\n".join(
            [
                f"{self.device_type} {self.case.arguments} program {self.index}: "
                + " | ".join(map(show_program, shown)),
                f"  Alcides:  {show_ending(self.ours)} {ours[at : at + 24]!r}",
                f"  Hercules: {show_ending(self.theirs)} {theirs[at : at + 24]!r}",
            ]
        )
