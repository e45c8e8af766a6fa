"""Random channel programs end alike here and on Hercules 3.13, but for the known differences.

SEEDS=N runs N seeds in place of one, and pytest's -s shows the counts.
"""

import dataclasses
import os
import re
from random import Random

import pytest

from random_io import ckd, fba, printers, tapes
from random_io.batch import MOST_CASES, Program, run
from random_io.comparison import FAMILIES, RULE_NAMES, Report, compare
from random_io.difference import Difference
from random_io.programs import chained
from support.channel import SLI, Ccw
from support.machine import ALCIDES, HERCULES, ROOT


@pytest.mark.parametrize("family", FAMILIES)
def test_random_channel_programs(family):
    report = Report()
    for seed in range(int(os.environ.get("SEEDS", 1))):
        compare(FAMILIES[family], seed, MOST_CASES, report)
    print(f"\n{family}: {report.programs} programs, {report.same} alike,", dict(report.explained))
    assert not report.unexplained, "\n".join(map(str, report.unexplained))
    assert report.same > report.programs / 2


def _after_locate(operation: int, count: int, *ccws: Ccw) -> Program:
    extent = bytes([0xC0, 0xC0]) + bytes(13) + b"\x02"
    locate = bytes([operation, 0, 0, count]) + bytes(8) + b"\x01\xff\0\0"
    return [Ccw(ckd.DEFINE_EXTENT, extent), Ccw(ckd.LOCATE_RECORD, locate), *ccws]


def test_chosen_programs_end_exactly_alike():
    """Random programs reach these rules only now and then."""
    record = Ccw(ckd.WRITE_COUNT_KEY_AND_DATA, bytes([0, 0, 0, 0, 2, 0, 0, 1, 0xC1]))
    extent = Ccw(fba.DEFINE_EXTENT, bytes([0, 0, 2]) + bytes(12) + b"\x04")
    chosen = [
        (ckd, "3350", [Ccw(0x17, 4)]),  # Restore and Recalibrate are not immediate
        (ckd, "3350", [Ccw(0x13, 4)]),
        (ckd, "3390", _after_locate(0x16, 1, Ccw(0x06, 400, SLI))),
        (ckd, "3390", _after_locate(0x16, 1, Ccw(ckd.READ_RECORD_ZERO, 16))),
        (ckd, "3390", _after_locate(0x56, 1, Ccw(ckd.READ_HOME_ADDRESS, 5))),
        (ckd, "3390", _after_locate(0x03, 1, record, record)),
        (fba, "3370", [extent, Ccw(fba.LOCATE, bytes([0x26, 0, 0, 1]) + bytes(4))]),
        (tapes, "8809", [Ccw(tapes.READ_BACKWARD, 80)]),
        (printers, "1403", [Ccw(0xF4, 1, SLI)]),
    ]
    cases = [
        dataclasses.replace(maker.case(Random(0), device_type), programs=[chained(program)])
        for maker, device_type, program in chosen
    ]
    for case, ours, theirs in zip(cases, run(ALCIDES, cases), run(HERCULES, cases)):
        difference = Difference.between(case, 0, ours.endings[0], theirs.endings[0])
        assert not difference.aspects, str(difference)


def test_the_manual_lists_exactly_the_known_differences():
    page = (ROOT / "docs" / "hercules-io.md").read_text()
    assert set(re.findall(r"(?m)^\| \*(.*?)\* \|", page)) == RULE_NAMES
