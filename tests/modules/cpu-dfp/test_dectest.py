"""The General Decimal Arithmetic test cases by Mike Cowlishaw, as Debian's Python ships them."""

import re
from pathlib import Path
from typing import NamedTuple

import pytest
from densely_packed import FORMATS

from support.floating import (
    DIVISION_BY_ZERO,
    INEXACT,
    INVALID,
    OVERFLOW,
    UNDERFLOW,
    State,
    run_cases,
)

DATA = Path("/usr/lib/python3.11/test/decimaltestdata")
ROUNDINGS = ["half_even", "down", "ceiling", "floor", "half_up", "half_down", "up", "05up"]
FLAGS = {
    "invalid_operation": INVALID,
    "division_undefined": INVALID,
    "division_by_zero": DIVISION_BY_ZERO,
    "overflow": OVERFLOW,
    "underflow": UNDERFLOW,
    "inexact": INEXACT,
}

# Operands are in f0 and f4, and the result in f0 or the condition code. `?` is the format's letter.
INSTRUCTIONS = {
    "add": "a?tr 0,0,4",
    "subtract": "s?tr 0,0,4",
    "multiply": "m?tr 0,0,4",
    "divide": "d?tr 0,0,4",
    "quantize": "qa?tr 0,0,4,0",
    "tointegralx": "fi?tr 0,0,0,0",
    "canonical": "ee?tr 1,0; ie?tr 0,0,1",
    "compare": "c?tr 0,4",
    "comparesig": "k?tr 0,4",
    "samequantum": "ce?tr 0,4",
    "class": "tdc?t 0,0(1)",
    "copyabs": "lpdfr 0,0",
    "copynegate": "lcdfr 0,0",
    "copysign": "cpsdr 0,4,0",
}
CLASSES = ["Zero", "Subnormal", "Normal", "Infinity", "NaN", "sNaN"]
NARROWINGS = {"ds": ("dd", "ledtr 0,0,0,8"), "dd": ("dq", "ldxtr 0,0,0,8")}


class Vector(NamedTuple):
    name: str
    operation: str
    operands: list[str]
    result: str
    flags: int
    rounding: int


def vectors(prefix):
    for path in sorted(DATA.glob(f"{prefix}[A-Z]*.decTest")):
        rounding = 0
        for line in path.read_text("latin-1").splitlines():
            words = [word.strip("'\"") for word in line.split("--")[0].split()]
            if words and words[0].lower() == "rounding:":
                rounding = ROUNDINGS.index(words[1].lower())
            elif "->" in words:
                arrow = words.index("->")
                conditions = {word.lower() for word in words[arrow + 2 :]}
                flags = sum({FLAGS.get(condition, 0) for condition in conditions})
                if "conversion_syntax" not in conditions:
                    operation, operands = words[1].lower(), words[2:arrow]
                    yield Vector(words[0], operation, operands, words[arrow + 1], flags, rounding)


def class_selection(name):
    place = 2 * CLASSES.index(name.lstrip("+-"))
    return {"+": 0x800, "-": 0x400}.get(name[0], 0xC00) >> place


def as_case(prefix, vector):
    """None if no instruction does the operation, or an operand does not fit."""
    source, text = prefix, INSTRUCTIONS.get(vector.operation)
    if vector.operation in ("tosci", "apply") and prefix in NARROWINGS:
        # Rounding a literal into a format is LOAD ROUNDED from the next longer one.
        source, text = NARROWINGS[prefix]
        if vector.operands[0].startswith("#"):
            source, text = prefix, {"ds": "ldetr 0,0,8; ", "dd": "lxdtr 0,0,8; "}[prefix] + text
    if text and re.match("(?i)#[7f][89ab]", vector.operands[0]) and len(vector.operands) == 1:
        # The control that lets a signaling NaN pass would also keep an infinity's digits.
        text = text.replace(",8", ",0").replace(INSTRUCTIONS["canonical"], "lt?tr 0,0")
    if text is None:
        return None
    operands = [FORMATS[source].encode(operand) for operand in vector.operands]
    if None in operands:
        return None
    selection = class_selection(vector.result) if vector.operation == "class" else 0
    state = State(*operands, fpc=vector.rounding << 4, gr=(0, selection, 0, 0))
    return text.replace("?", FORMATS[prefix].letter), state


def is_right(form, vector, after):
    if vector.operation == "class":
        return after.cc == 1
    if vector.operation == "samequantum":
        return (after.cc == 0) == (vector.result == "1")
    if vector.operation.startswith("compare"):
        order = {"0": 0, "-1": 1, "1": 2}.get(vector.result, 3)
        return vector.result.startswith("#") or (after.cc, after.flags) == (order, vector.flags)
    return (after.f0[: form.size], after.flags) == (form.encode(vector.result), vector.flags)


@pytest.mark.parametrize(("prefix", "least"), [("ds", 500), ("dd", 5000), ("dq", 4500)])
def test_vectors(prefix, least):
    runnable = [(v, case) for v in vectors(prefix) if (case := as_case(prefix, v))]
    assert len(runnable) >= least
    outcomes = run_cases([case for _, case in runnable])
    wrong = [
        f"{vector}: {after.f0.hex()}, flags {after.flags:02X}"
        for (vector, _), after in zip(runnable, outcomes, strict=True)
        if not is_right(FORMATS[prefix], vector, after)
    ]
    assert not wrong, "\n".join(wrong[:20])
