"""The message-security assist against NIST's vectors, from python3-cryptography-vectors."""

import hashlib
import itertools
import math
from collections.abc import Iterator
from importlib import resources

import pytest

from support.assembler import assemble
from support.self_check import run_checked

DECIPHER, WRAPPED, AES, XTS = 0x80, 8, 16, 32
GHASH, GENERATOR, SEED = 65, 3, 0x80


def vectors(name) -> Iterator[dict[str, str]]:
    """Each run of `NAME = value` lines, with the names in upper case."""
    lines = (resources.files("cryptography_vectors") / name).read_text().splitlines()
    for is_field, run in itertools.groupby(lines, lambda line: line[:1].isalpha() and "=" in line):
        if is_field:
            yield {k.strip().upper(): v.strip() for k, v in (line.split("=") for line in run)}


def binary(vector, *names):
    return bytes.fromhex("".join(vector.get(name, "") for name in names))


def key_of(vector):
    """The function code and the key, which is the shortest that is equivalent."""
    if "KEY" in vector:
        key = binary(vector, "KEY")
        return AES + len(key) // 8, key
    key = binary(vector, "KEY1", "KEY2", "KEY3")
    size = next(size for size in (8, 16, 24) if (key[:size] * 3)[:24] == key)
    return size // 8, key[:size]


class Script:
    """Builds a self-checking program."""

    def __init__(self, machine):
        self.machine = machine
        self.lines = ['.include "check.inc"']
        self.labels = itertools.count()

    def data(self, content):
        label = f"data{next(self.labels)}"
        # The odd gap makes operands cross pages at all offsets.
        self.lines += [".subsection 1", ".skip 3", f"{label}:"]
        self.lines += [f".byte {','.join(map(str, content))}", ".subsection 0"]
        return label

    def run(self, instruction, code, block, cc=0, **registers):
        for name, value in {"r0": code, "r1": block, **registers}.items():
            self.lines.append(f"set_gr64 {name[1:]}, {value}")
        self.lines += [f"1: {instruction}", "jo 1b", f"expect_cc {cc}"]

    def keyed(self, code, key, before=b"", after=b""):
        """A parameter block, with the key wrapped if the code says so."""
        pattern = bytes((32 if code & AES else 24) if code & WRAPPED else 0)
        block = self.data(before + key + pattern + after)
        if code & WRAPPED:
            self.lines += [f"set_gr64 0, {code & (AES | 7)}", f"set_gr64 1, {block}+{len(before)}"]
            self.lines.append("pckmo")
        return block, f"{block}+{len(before + key + pattern)}"

    def cipher(self, instruction, code, block, source, expected, **registers):
        result = self.data(bytes(len(source)))
        registers |= {"r2": result, "r4": self.data(source), "r5": len(source)}
        self.run(instruction, code, block, **registers)
        self.lines += [f"expect_gr 2, {result}+{len(source)}", "expect_gr 5, 0"]
        self.expect(result, expected)

    def expect(self, label, content):
        for at in range(0, len(content), 128):
            values = ",".join(map(str, content[at : at + 128]))
            self.lines.append(f"expect_storage {label}+{at}, .byte {values}")

    def verify(self):
        assert len(self.lines) > 1, "no vectors were found"
        run_checked(self.machine, assemble("\n".join([*self.lines, "pass"])))


@pytest.fixture
def script(start):
    return Script(start("ARCHMODE z/Arch\nMAINSIZE 16\nOSTAILOR QUIET"))


def multi_block(aes, dea):
    """The multi-block message tests of a mode, for all key sizes, clear and wrapped."""
    names = [f"AES/{aes[:3]}/{aes}MMT{bits}" for bits in (128, 192, 256)]
    names += [f"3DES/{dea[:3]}/T{dea}MMT{keys}" for keys in (1, 2, 3)]
    for name, wrapped in itertools.product(names, (0, WRAPPED)):
        for vector in vectors(f"ciphers/{name}.rsp"):
            code, key = key_of(vector)
            texts = (binary(vector, part) for part in ("IV", "PLAINTEXT", "CIPHERTEXT"))
            yield code | wrapped, key, *texts


@pytest.mark.parametrize(
    ("mnemonic", "aes", "dea"),
    [
        ("km", "ECB", "ECB"),
        ("kmc", "CBC", "CBC"),
        ("kmo", "OFB", "OFB"),
        ("kmf", "CFB8", "CFB8"),
        ("kmf", "CFB128", "CFB64"),
    ],
)
def test_cipher_modes(script, mnemonic, aes, dea):
    for code, key, chain, plain, secret in multi_block(aes, dea):
        if mnemonic == "kmf":
            code |= (1 if aes == "CFB8" else len(chain)) << 24
        for modifier, source, result in [(0, plain, secret), (DECIPHER, secret, plain)]:
            block, _ = script.keyed(code, key, chain)
            script.cipher(f"{mnemonic} 2,4", code | modifier, block, source, result)
    script.verify()


def test_authentication_code_is_the_last_chained_block(script):
    for code, key, chain, plain, secret in multi_block("CBC", "CBC"):
        block, _ = script.keyed(code, key, chain)
        script.run("kmac 0,4", code, block, r4=script.data(plain), r5=len(plain))
        script.expect(block, secret[-len(chain) :])
    script.verify()


def test_counter_mode(script):
    """The vectors of output feedback serve: each key-stream block is the next counter."""
    for code, key, chain, plain, secret in multi_block("OFB", "OFB"):
        counters = script.data(chain + bytes(a ^ b for a, b in zip(plain, secret)))
        script.cipher("kmctr 2,6,4", code, script.keyed(code, key)[0], plain, secret, r6=counters)
        script.lines.append(f"expect_gr 6, {counters}+{len(plain)}")
    script.verify()


@pytest.mark.parametrize("name", ["3des", "aes128", "aes192", "aes256"])
def test_cmac(script, name):
    for vector in vectors(f"CMAC/nist-800-38b-{name}.txt"):
        code, key = key_of(vector)
        message, size = binary(vector, "MESSAGE"), len(binary(vector, "OUTPUT"))
        whole = max(len(message) - 1, 0) // size * size
        header = bytes([8 * len(message[whole:])]) + bytes(7) + message[whole:].ljust(size, b"?")
        block, _ = script.keyed(code, key, header + bytes(size))
        chain = f"{block}+{len(header)}"
        script.run("kmac 0,4", code, chain, r4=script.data(message), r5=whole)
        script.run("pcc", code, block)
        script.expect(chain, binary(vector, "OUTPUT"))
    script.verify()


@pytest.mark.parametrize("bits", [128, 256])
def test_xts(script, bits):
    found = vectors(f"ciphers/AES/XTS/tweak-128hexstr/XTSGenAES{bits}.rsp")
    whole_blocks = (vector for vector in found if int(vector["DATAUNITLEN"]) % 128 == 0)
    for count, vector in enumerate(whole_blocks):
        code = XTS | AES | bits // 64 | (WRAPPED if count % 2 else 0)
        keys, plain, secret = (binary(vector, name) for name in ("KEY", "PT", "CT"))
        first = count // 2 % (len(plain) // 16)  # the block to begin at
        for modifier, source, result in [(0, plain, secret), (DECIPHER, secret, plain)]:
            request = binary(vector, "I") + first.to_bytes(16, "big") + bytes(32)
            block, after = script.keyed(code, keys[bits // 8 :], after=request)
            script.run("pcc", code, block)
            block, tweak = script.keyed(code, keys[: bits // 8], after=bytes(16))
            script.lines += [f"set_gr64 1, {tweak}", f"set_gr64 2, {after}+48", "mvc 0(16,1),0(2)"]
            rest = slice(16 * first, None)
            script.cipher("km 2,4", code | modifier, block, source[rest], result[rest])
    script.verify()


def initial_hash(width):
    """The fractions of the square roots of the first eight primes."""
    roots = (math.isqrt(prime << 2 * width) for prime in (2, 3, 5, 7, 11, 13, 17, 19))
    return b"".join((root % 2**width).to_bytes(width // 8, "big") for root in roots)


DIGESTS = {
    "SHA1/SHA1": (1, 64, bytes.fromhex("67452301efcdab8998badcfe10325476c3d2e1f0")),
    "SHA2/SHA256": (2, 64, initial_hash(32)),
    "SHA2/SHA512": (3, 128, initial_hash(64)),
}


def digest(script, name, message, expected):
    """KIMD takes the first half, and KLMD the rest."""
    code, size, initial = DIGESTS[name]
    block = script.data(initial + (8 * len(message)).to_bytes(size // 8, "big"))
    half = len(message) // 2 // size * size
    script.run("kimd 0,4", code, block, r4=script.data(message), r5=half)
    script.run("klmd 0,4", code, block, r5=len(message) - half)
    script.expect(block, expected)


@pytest.mark.parametrize("name", DIGESTS)
def test_digests(script, name):
    for vector in [*vectors(f"hashes/{name}ShortMsg.rsp"), *vectors(f"hashes/{name}LongMsg.rsp")]:
        digest(script, name, binary(vector, "MSG")[: int(vector["LEN"]) // 8], binary(vector, "MD"))
    resumed = bytes(range(251)) * 300
    digest(script, name, resumed, hashlib.new(name[5:], resumed).digest())
    script.verify()


def test_ghash(script):
    """A GCM tag is the hash, XORed with the enciphered first counter."""
    found = vectors("ciphers/AES/GCM/gcmEncryptExtIV128.rsp")
    usual = (v for v in found if len(v["IV"]) == 24 and len(v["TAG"]) == 32)
    for vector in usual:
        code, key = key_of(vector)
        parts = [binary(vector, "AAD"), binary(vector, "CT")]
        hashed = b"".join(part + bytes(-len(part) % 16) for part in parts)
        hashed += b"".join((8 * len(part)).to_bytes(8, "big") for part in parts)
        block, keyed = script.data(bytes(32)), script.data(key)
        counter = script.data(binary(vector, "IV") + b"\0\0\0\1")
        script.run("km 4,4", code, keyed, r4=f"{block}+16", r5=16)
        script.run("kimd 0,4", GHASH, block, r4=script.data(hashed), r5=len(hashed))
        script.run("kmctr 4,6,4", code, keyed, r4=block, r5=16, r6=counter)
        script.expect(block, binary(vector, "TAG"))
    script.verify()


def test_deterministic_random_numbers(script):
    """Hash_DRBG on SHA-512, count 0: both ends of the 256 bytes of the second request."""
    seed = bytes.fromhex(
        "6b50a7d8f8a55d7a3df8bb40bcc3b722d8708de67fda010b03c4c84d72096f8c"
        "3ec649cc6256d9fa31db7a2904aaf025"
    )
    block, result = script.data(bytes(240)), script.data(bytes(256))
    script.run("prno 2,4", GENERATOR | SEED, block, r4=script.data(seed), r5=len(seed))
    for _ in range(2):
        script.run("prno 2,4", GENERATOR, block, r2=result, r3=256)
    script.expect(result, bytes.fromhex("95b7f17e9802d3577392c6a9c08083b6"))
    script.expect(f"{result}+240", bytes.fromhex("21e4b08644f6727c368c5a9f7a4b3ee2"))
    script.expect(f"{block}+4", (3).to_bytes(4, "big") + (512).to_bytes(8, "big"))
    script.verify()
