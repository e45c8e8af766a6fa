"""PFPO between DFP and extended BFP, over their whole range, against exact arithmetic."""

import decimal
import random
from fractions import Fraction

import pytest
from densely_packed import FORMATS

from support.floating import INEXACT, State, run_cases

CONVERT, BFP_EXTENDED, FIRST_METHOD = 0x01000000, 7, 8
CODES = {"ds": 8, "dd": 9, "dq": 10}
METHODS = ["HALF_EVEN", "DOWN", "CEILING", "FLOOR", "HALF_UP", "HALF_DOWN", "UP", "05UP"]


def conversion(target, source, method, operand):
    function = CONVERT | target << 16 | source << 8 | FIRST_METHOD + method
    return "pfpo", State(f4=operand, gr=(function, 0, 0, 0))


def binary_value(encoded):
    """Of a positive normal number."""
    biased, fraction = divmod(encoded, 2**112)
    return (2**112 + fraction) * Fraction(2) ** (biased - 16383 - 112)


@pytest.mark.parametrize("name", FORMATS)
def test_to_decimal(name):
    rng, form = random.Random(name), FORMATS[name]
    reach = min(3 * form.max_exponent, 16382)
    drawn = [
        (n % 8, (16383 + rng.randint(-reach, reach)) << 112 | rng.getrandbits(112))
        for n in range(200)
    ]
    cases = [conversion(CODES[name], BFP_EXTENDED, m, source.to_bytes(16)) for m, source in drawn]
    for (method, source), after in zip(drawn, run_cases(cases), strict=True):
        context = decimal.Context(form.precision, f"ROUND_{METHODS[method]}")
        expected = context.divide(*binary_value(source).as_integer_ratio())
        assert after.f0[: form.size] == form.encode(str(expected)), (method, hex(source))
        assert after.flags == INEXACT


@pytest.mark.parametrize("name", FORMATS)
def test_to_binary(name):
    rng, form = random.Random(name), FORMATS[name]
    reach = min(form.max_exponent - form.precision, 4800)
    texts = [
        f"{rng.randrange(1, 10**form.precision)}E{rng.randint(-limit, limit)}"
        for limit in [3, reach] * 100
    ]
    cases = [conversion(BFP_EXTENDED, CODES[name], 0, form.encode(text)) for text in texts]
    for text, after in zip(texts, run_cases(cases), strict=True):
        precise, result = Fraction(text), int.from_bytes(after.f0)
        below, error, above = (abs(binary_value(result + step) - precise) for step in (-1, 0, 1))
        assert error <= min(below, above), text
        assert after.flags == (INEXACT if error else 0), text
