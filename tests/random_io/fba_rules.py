"""The known differences of fixed-block disks."""

from random_io.difference import Difference
from random_io.fba import LOCATE
from random_io.rules import Rules

RULES = Rules()
FORMAT_DEFECTIVE_BLOCK = 4


@RULES.add()
def format_defective_block(d: Difference) -> object:
    return d.command == LOCATE and d.ccw.buffer[0] == FORMAT_DEFECTIVE_BLOCK and d.we_reject
