"""COMPRESSION CALL, with dictionaries built from a text, against a plain longest-match model."""

import collections
import random

import pytest

from support.assembler import assemble
from support.self_check import run_checked

TEXT, PACKED, UNPACKED, DICTIONARY = 0x20003, 0x40005, 0x60007, 0x80000
EXPAND, LONG_DESCRIPTORS = 0x100, 0x200


def sample_text():
    rng = random.Random(1)
    letters = b"abcdefghijklmnopqrstuvwx"
    words = [bytes(rng.choices(letters, k=rng.randint(1, 9))) for _ in range(90)]
    return b" ".join(rng.choices(words, k=12000))


def common_strings(text, count):
    """As Lempel and Ziv would find them, so each one's prefixes are there too."""
    found, string = {}, b""
    for byte in text:
        string += bytes([byte])
        if len(string) > 1 and string not in found:
            found[string], string = None, string[-1:]
        if len(found) == count:
            break
    return list(found)


class Dictionaries:
    """The compression dictionary, and the expansion dictionary after it."""

    def __init__(self, strings, width, long_descriptors):
        self.size, self.long_descriptors = 1 << width, long_descriptors
        self.entries = [bytes(8)] * (2 * self.size)
        self.children = collections.defaultdict(list)
        for string in strings:
            self.children[string[:-1]].append(string)
        self.index = {bytes([byte]): byte for byte in range(256)}
        self.free = 256
        for string in [*self.index, *strings]:
            self.add_character_entry(string)
        for string in strings:
            self.add_expansion_entry(string)

    def allocate(self, strings):
        self.index |= {string: self.free + at for at, string in enumerate(strings)}
        self.free += len(strings)

    def examine_bits(self, strings, count):
        return sum(bool(self.children[s]) << count - 1 - at for at, s in enumerate(strings[:count]))

    def add_character_entry(self, string):
        children = self.children[string]
        examined = 12 if self.long_descriptors else 5
        head = min(len(children), 6) << 21 | self.examine_bits(children, 5) << 16
        head |= self.examine_bits(children[5 + examined :], 2) << 14
        head |= self.free if children else 0
        characters = bytes(child[-1] for child in children[:5]).ljust(5, b"\0")
        self.entries[self.index[string]] = head.to_bytes(3, "big") + characters
        self.allocate(children[:5])
        for at in range(5, len(children), examined + 2):
            self.add_descriptor(children[at : at + examined + 2], at + examined + 2 < len(children))

    def add_descriptor(self, siblings, continues):
        characters = bytes(sibling[-1] for sibling in siblings).ljust(14, b"\0")
        if self.long_descriptors:
            head = (15 if continues else len(siblings)) << 12 | self.examine_bits(siblings, 12)
            self.entries[self.free] = head.to_bytes(2, "big") + characters[:6]
            self.entries[self.size + self.free] = characters[6:]
        else:
            head = (0 if continues else len(siblings)) << 5 | self.examine_bits(siblings, 5)
            self.entries[self.free] = bytes([head]) + characters[:7]
        self.free += 1
        self.allocate(siblings)

    def add_expansion_entry(self, string):
        if len(string) <= 3:
            entry = bytes([len(string)]) + string.ljust(7, b"\0")
        else:
            head = 2 << 13 | self.index[string[:-2]]
            entry = head.to_bytes(2, "big") + string[-2:] + bytes([0, 0, 0, len(string) - 2])
        self.entries[self.size + self.index[string]] = entry

    def symbols(self, text):
        start = 0
        for end in range(1, len(text) + 1):
            if end == len(text) or text[start : end + 1] not in self.index:
                yield self.index[text[start:end]]
                start = end


@pytest.mark.parametrize(("width", "long_descriptors"), [(9, False), (11, True), (13, False)])
def test_compresses_and_expands(start, width, long_descriptors):
    text = sample_text()
    strings = common_strings(text, ((1 << width) - 256) * 3 // 4)
    dictionaries = Dictionaries(strings, width, long_descriptors)
    bits = "".join(f"{symbol:0{width}b}" for symbol in dictionaries.symbols(text))
    size = (len(bits) + 7) // 8
    options = (width - 8) << 12 | (LONG_DESCRIPTORS if long_descriptors else 0)

    def call(options, dictionary, target, source, length):
        registers = enumerate([options, dictionary, target, 0x20000, source, length])
        return "".join(f"set_gr {r}, {value}\n" for r, value in registers) + "1: cmpsc 2,4; jo 1b"

    program = f"""
        .include "check.inc"
        {call(options, DICTIONARY, PACKED, TEXT, len(text))}
        expect_cc 0
        expect_gr 1, {DICTIONARY + len(bits) % 8}
        expect_gr 2, {PACKED + len(bits) // 8}
        {call(options | EXPAND, DICTIONARY + 8 * dictionaries.size, UNPACKED, PACKED, size)}
        expect_cc 0
        expect_gr 2, {UNPACKED + len(text)}
        pass"""
    machine = start("ARCHMODE z/Arch\nMAINSIZE 16")
    machine.write(TEXT, text)
    machine.write(DICTIONARY, b"".join(dictionaries.entries))
    run_checked(machine, assemble(program))
    assert machine.read(PACKED, size) == int(bits.ljust(8 * size, "0"), 2).to_bytes(size, "big")
    assert machine.read(UNPACKED, len(text)) == text
