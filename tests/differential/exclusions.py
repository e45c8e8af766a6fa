"""Cases that are not judged: Hercules 3.13 is wrong, or the architecture allows both results."""

import re
from collections.abc import Callable
from typing import NamedTuple

from differential.cases import (
    ADDRESSING,
    FIELDS,
    OPERATION,
    PRIVILEGED_OPERATION,
    PROTECTION,
    SPECIFICATION,
    Outcome,
)
from differential.instructions import Instruction


class Case(NamedTuple):
    code: bytes
    ours: Outcome
    theirs: Outcome


class Exclusion(NamedTuple):
    mnemonics: str
    applies: Callable[[Case], bool]
    reason: str


def _always(_: Case) -> bool:
    return True


def _other_access_exception(case: Case) -> bool:
    both = case.ours.drew(PROTECTION, ADDRESSING) and case.theirs.drew(PROTECTION, ADDRESSING)
    return both and case.ours.code != case.theirs.code


def _either_traps(case: Case) -> bool:
    return case.ours.ieee_trap or case.theirs.ieee_trap


def _has_modifiers(case: Case) -> bool:
    return case.code[2] != 0


def _other_flags_only(case: Case) -> bool:
    fpc = FIELDS["fpc"]
    ours, theirs = case.ours.record, case.theirs.record
    return ours[: fpc.start] == theirs[: fpc.start] and ours[fpc.stop :] == theirs[fpc.stop :]


def _other_nan(case: Case) -> bool:
    """The first floating-point register that differs begins a binary NaN in both."""
    pairs = zip(case.ours.floating_point_registers, case.theirs.floating_point_registers)
    first = next(((ours, theirs) for ours, theirs in pairs if ours != theirs), (0, 0))
    return all(value >> 55 & 0xFF == 0xFF for value in first)


BFP = r"\w+[edxfg]b(ra?)?"
DFP = r"\w+tra?"

EXCLUSIONS = [
    # The architecture allows both.
    Exclusion(".*", _other_access_exception, "either of two faulty operands may be reported"),
    Exclusion(
        "srst|cmpsc",
        lambda case: 3 in (case.ours.condition_code, case.theirs.condition_code),
        "the CPU determines how much one execution does",
    ),
    Exclusion(
        r"cu\w+|cmpsc",
        lambda case: case.code[3] >> 4 == case.code[3] & 0xF,
        "the result is unpredictable when both operands are the same",
    ),
    Exclusion(
        "clcl",
        lambda case: case.ours.interrupted
        and case.ours.condition_code != case.theirs.condition_code,
        "the condition code is unpredictable after an interruption",
    ),
    Exclusion(
        "klmd",
        lambda case: case.theirs.condition_code == 3,
        "the padding may be left to another execution",
    ),
    Exclusion(
        "mvpg",
        lambda case: case.ours.drew(SPECIFICATION) and case.theirs.drew(PRIVILEGED_OPERATION),
        "either of two faults in general register 0 may be reported",
    ),
    # Facilities that only the reference has.
    Exclusion("sie|siga", lambda case: case.ours.drew(OPERATION), "they need their own modules"),
    # The reference is older than the facility.
    Exclusion(".*", lambda case: case.theirs.drew(OPERATION), "it lacks the instruction"),
    Exclusion("popcnt", lambda case: case.code[2] >= 0x80, "it ignores the M3 field of z15"),
    Exclusion(
        "mvcrl",
        lambda case: case.theirs.drew(PRIVILEGED_OPERATION),
        "in S/370 this opcode is an MVS assist",
    ),
    # The reference is wrong.
    Exclusion("risbgnz?", _always, "it takes RISBGN for another instruction"),
    Exclusion(
        "risb[hl]g",
        lambda case: case.code[2] % 32 > case.code[3] % 32,
        "a range that wraps around must stay within its word",
    ),
    Exclusion(
        "la(a|al|n|o|x)g?|trtr?e",
        lambda case: case.ours.drew(SPECIFICATION),
        "it misses the specification exception for a boundary or an odd length",
    ),
    Exclusion("cu24|cu41", _always, "it takes bits of some characters from the wrong byte"),
    Exclusion(
        "upt",
        lambda case: case.ours.drew(PROTECTION, ADDRESSING),
        "it moves the index on before it has fetched the node",
    ),
    Exclusion(
        "ex",
        lambda case: case.ours.basic_control and case.ours.code == OPERATION,
        "in BC mode it gives the target's length code, where that of EXECUTE is due",
    ),
    Exclusion(
        r"b\w+r|bassm|bsm|rp",
        lambda case: case.ours.code == SPECIFICATION and not case.ours.interrupted,
        "it wraps an odd branch address in the wrong mode, or suppresses the branch",
    ),
    # Floating point, which has tests against exact arithmetic. See docs/floating-point.md.
    Exclusion(r"m[as][ed]b?r?|may[hl]?r?|myhr", _always, "its multiply-and-add is inexact"),
    Exclusion("tbe?dr", _always, "it truncates where it should round"),
    Exclusion(f"{BFP}|{DFP}", _either_traps, "its IEEE traps give wrong codes and results"),
    Exclusion(
        r"(c\w+|l[ed]\w+|[fd]i\w+)bra?",
        _has_modifiers,
        "it ignores rounding modifiers and the inexact control, or does not check them",
    ),
    Exclusion(r"cl[fg][edx][bt]r", _always, "it refuses negative numbers that round to zero"),
    Exclusion(BFP, _other_nan, "of two NaNs it does not pick the one that has priority"),
    Exclusion(DFP, lambda case: case.ours.inexact or case.theirs.inexact, "it rounds wrongly"),
    Exclusion("(qa|rr)[dx]tr|l(ed|dx)tr", _always, "it takes the wrong quantum, or misses flags"),
    Exclusion(r"\w+tra|fi[dx]tr", _has_modifiers, "it ignores some rounding modifiers"),
    Exclusion(
        "srnmt|l[cnp]dfr|cpsdr",
        lambda case: case.ours.drew(OPERATION),
        "it has these in ESA/390, which predates them",
    ),
    Exclusion(
        "[ls]fpc",
        lambda case: case.ours.drew(SPECIFICATION) and not case.theirs.interrupted,
        "it takes a decimal rounding mode in ESA/390, which predates that",
    ),
    Exclusion("mdebr?|mxdbr?", _other_flags_only, "it can miss the flag for a signaling NaN"),
    Exclusion("c[su]xtr", _always, "it converts an infinity from uninitialized bytes"),
    # Not settled.
    Exclusion("rp", lambda case: case.theirs.drew(SPECIFICATION), "it refuses more PSWs"),
    Exclusion("tdc[edx]t", _always, "it puts some numbers in another class"),
]


def is_excluded(instruction: Instruction, ours: Outcome, theirs: Outcome) -> bool:
    case = Case(instruction.code, ours, theirs)
    return any(
        re.fullmatch(exclusion.mnemonics, instruction.mnemonic) and exclusion.applies(case)
        for exclusion in EXCLUSIONS
    )
