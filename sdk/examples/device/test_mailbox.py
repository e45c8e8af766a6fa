"""Channel programs against the device, with no guest system."""

from alcides_test.channel import DONE, SLI, UNIT_CHECK, Ccw, Channel

WRITE, READ = 0x01, 0x02
MACHINE = "ARCHMODE ESA/390\nMAINSIZE 2\n0300 mailbox"


def test_a_read_gives_what_was_written(start):
    result = Channel(start(MACHINE), 0x300).run(Ccw(WRITE, b"hello"), Ccw(READ, 8, SLI))
    assert (result.unit_status, result.residual) == (DONE, 3)
    assert result.data[1] == b"hello\0\0\0"


def test_an_unknown_command_is_rejected(start):
    result = Channel(start(MACHINE), 0x300).run(Ccw(0x05, 1, SLI))
    assert result.unit_status & UNIT_CHECK and result.sense == b"\x80"
