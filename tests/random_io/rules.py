"""The known differences from Hercules 3.13. docs/hercules-io.md explains each under its name."""

import dataclasses
from collections.abc import Callable

from random_io.difference import Difference

STATUS = frozenset(["last", "unit_status", "channel_status", "residual"])
SENSE = frozenset(["sense"])
MEDIUM = frozenset(["medium"])
EVERYTHING = STATUS | SENSE | MEDIUM | {"data"}

Test = Callable[[Difference], object]


@dataclasses.dataclass(frozen=True)
class Rule:
    name: str
    excuses: frozenset[str]
    applies: Test


class Rules(list[Rule]):
    def add(self, excuses: frozenset[str] = EVERYTHING) -> Callable[[Test], Test]:
        """Makes a rule of a function, with its name."""

        def decorate(test: Test) -> Test:
            self.append(Rule(test.__name__.replace("_", " "), excuses, test))
            return test

        return decorate
