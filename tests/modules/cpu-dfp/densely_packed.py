"""Encodes decimal numbers in the three DFP formats."""

import decimal
import re
from typing import NamedTuple

# From IEEE 754: the declet for digits abcd efgh ijkm, by the values of a, e and i.
DECLETS = ["bcdfgh0jkm", "bcdfgh100m", "bcdjkh101m", "bcd10h111m"]
DECLETS += ["jkdfgh110m", "fgd01h111m", "jkd00h111m", "00d11h111m"]


def declet(digits):
    named = dict(zip("abcdefghijkm", f"{int(digits, 16):012b}", strict=True))
    pattern = DECLETS[int(named["a"] + named["e"] + named["i"], 2)]
    return "".join(named.get(place, place) for place in pattern)


class Format(NamedTuple):
    letter: str
    size: int
    precision: int
    max_exponent: int

    def encode(self, text):
        """None unless the format holds the number exactly."""
        if text.startswith("#"):
            return bytes.fromhex(text[1:]) or None
        limit = self.max_exponent
        context = decimal.Context(self.precision, Emin=1 - limit, Emax=limit, clamp=1, traps=[])
        number = context.create_decimal(text)
        if context.flags[decimal.Inexact] or context.flags[decimal.InvalidOperation]:
            return None
        sign, digits, exponent = number.as_tuple()
        first, *rest = "".join(map(str, digits)).zfill(self.precision)
        trailing = "".join(map(declet, re.findall("...", "".join(rest))))
        width = 8 * self.size - 1 - len(trailing)
        if number.is_finite():
            biased = f"{exponent + limit + self.precision - 2:0{width - 3}b}"
            high, digit = biased[:2], int(first)
            head = (f"{high}{digit:03b}" if digit < 8 else f"11{high}{digit - 8}") + biased[2:]
        else:
            head = {"F": "11110", "n": "11111", "N": "111111"}[exponent].ljust(width, "0")
        return int(f"{sign}{head}{trailing}", 2).to_bytes(self.size, "big")


FORMATS = {
    "ds": Format("e", 4, 7, 96),
    "dd": Format("d", 8, 16, 384),
    "dq": Format("x", 16, 34, 6144),
}
