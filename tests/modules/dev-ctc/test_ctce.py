"""The two sides of a CTCE adapter, in two machines."""

import os

import pytest

from support.channel import (
    ATTENTION,
    BUSY,
    DEVICE_END,
    DONE,
    SLI,
    UNIT_CHECK,
    UNIT_EXCEPTION,
    Ccw,
    Channel,
)
from support.machine import EMULATOR, HERCULES, Architecture, until

pytestmark = pytest.mark.usefixtures("network")

CONTROL, SENSE_COMMAND, END_OF_FILE, EXTENDED, PREPARE, NO_OPERATION = (
    Ccw(code, 1, SLI) for code in (0x17, 0x14, 0x81, 0xC3, 0xE3, 0x03)
)
READ = Ccw(0x02, 9, SLI)

# The second format is newer than Hercules 3.13.
HYPERION = os.environ.get("HYPERION")


def side(start, statement, emulator=EMULATOR):
    machine = start(f"ARCHMODE S/370\nMAINSIZE 2\n{statement}", emulator)
    return Channel(machine, int(statement[:4], 16), Architecture.S370)


def await_peer(device, times=1):
    until("peer", lambda: device.machine.log.count("found its peer") == times)


def exchange(writer, reader):
    writer.start(Ccw(0x01, b"data", SLI))
    while not reader.wait_for_status() & ATTENTION:
        pass
    result = reader.run(SENSE_COMMAND, READ)
    assert (result.data, result.residual) == ([b"\x01", b"data" + bytes(5)], 5)
    assert writer.finish().unit_status == DONE


@pytest.fixture
def pair(start):
    sides = [
        side(start, "0E40.2 CTCE 5001 1=127.0.0.1 5002"),
        side(start, "0E41 CTCE 5002 0E40=127.0.0.1 5001"),
    ]
    for each in sides:
        await_peer(each)
    return sides


def test_a_command_calls_attention_and_waits_for_its_answer(pair):
    first, second = pair
    exchange(first, second)
    second.start(CONTROL)
    assert first.wait_for_status() == ATTENTION
    assert first.run(READ).unit_status == BUSY | ATTENTION
    assert first.run(SENSE_COMMAND).data == [b"\x17"]
    assert second.finish().unit_status == DONE


def test_extended_mode_has_prepare_and_end_of_file(pair):
    first, second = pair
    assert first.run(EXTENDED, PREPARE).sense[0] == 0x41
    second.run(EXTENDED)
    assert first.wait_for_status() == DEVICE_END
    first.start(PREPARE, READ, READ)
    assert second.run(PREPARE, Ccw(0x01, b"last", SLI), END_OF_FILE).unit_status == DONE
    result = first.finish()
    assert result.unit_status == DONE | UNIT_EXCEPTION and result.data[1][:4] == b"last"


def test_a_peer_that_resets_or_vanishes_ends_the_open_command(start, pair):
    first, second = pair
    for end in lambda: second.machine.command("sysreset"), second.machine.quit:
        first.start(READ)
        assert second.wait_for_status() == ATTENTION
        end()
        result = first.finish()
        assert (result.unit_status, result.sense[0]) == (DONE | UNIT_CHECK, 0x41)
    second = side(start, "0E41 CTCE 5002 0E40=127.0.0.1 5001")
    await_peer(first, times=2)
    await_peer(second)
    exchange(second, first)


def test_hercules_is_a_peer_in_the_first_format(start):
    theirs = side(start, "0E40 CTCE 5002 127.0.0.1 5000", HERCULES)
    ours = side(start, "0E40 CTCE 5000 127.0.0.1 5002")
    until("accepted call", lambda: "Accepted inbound" in theirs.machine.log)
    theirs.run(EXTENDED)  # it calls only now
    await_peer(ours)
    ours.run(EXTENDED)
    assert theirs.wait_for_status() == DEVICE_END
    exchange(ours, theirs)
    exchange(theirs, ours)


@pytest.mark.skipif(not HYPERION, reason="set HYPERION to the command of Hercules 4")
def test_hyperion_is_a_peer_in_the_second_format(start):
    theirs = side(start, "0E41 CTCE 5002 0E40=127.0.0.1 5001", HYPERION)
    ours = side(start, "0E40 CTCE 5001 1=127.0.0.1 5002")
    await_peer(ours)
    for each in ours, theirs:
        each.run(NO_OPERATION)
    exchange(ours, theirs)
    exchange(theirs, ours)
