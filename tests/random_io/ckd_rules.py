"""The known differences of count-key-data disks."""

from random_io.ckd import (
    DEFINE_EXTENT,
    LOCATE_RECORD,
    MULTITRACK,
    READ_COUNT,
    READ_HOME_ADDRESS,
    READ_IPL,
    READ_MULTIPLE,
    READ_RECORD_ZERO,
    READS,
    SEARCHES,
    SEEKS,
    SENSE_COMMANDS,
    SET_FILE_MASK,
    UPDATE_WRITES,
    WRITE_COUNT_KEY_AND_DATA,
    WRITE_HOME_ADDRESS,
    WRITE_RECORD_ZERO,
)
from random_io.difference import Difference
from random_io.rules import SENSE, Rules
from support.channel import CHAIN_DATA, UNIT_CHECK, UNIT_EXCEPTION

RULES = Rules()
INCOMPLETE_DOMAIN, NO_RECORD_FOUND = 0x8100, 0x0008
MESSAGE_BYTE = 7


def _parameters(d: Difference, *commands: int) -> bytes:
    """Of the last of these commands up to the one in question; empty if there is none."""
    found, chained = b"", False
    for ccw in d.program[: d.end_of_command + 1]:
        if ccw.command in commands:
            found = found + ccw.buffer if chained else ccw.buffer
            chained = bool(ccw.flags & CHAIN_DATA)
    return found


def _locate(d: Difference) -> bytes:
    return _parameters(d, LOCATE_RECORD)


def _updates(d: Difference) -> bool:
    return d.command & ~MULTITRACK in UPDATE_WRITES


def _less_message(sense: bytes) -> bytes:
    return sense[:MESSAGE_BYTE] + sense[MESSAGE_BYTE + 1 :]


@RULES.add(SENSE)
def sense_of_the_2305(d: Difference) -> object:
    return d.device_type == "2305" and d.ours.sense[:2] == d.theirs.sense[:2]


@RULES.add()
def sense_commands_of_the_2305(d: Difference) -> object:
    return d.device_type == "2305" and d.command in SENSE_COMMANDS


@RULES.add(SENSE)
def message_for_a_missing_command(d: Difference) -> object:
    invalid_command = d.ours.sense[MESSAGE_BYTE : MESSAGE_BYTE + 1] == b"\x01"
    return invalid_command and _less_message(d.ours.sense) == _less_message(d.theirs.sense)


@RULES.add(frozenset(["channel_status", "residual"]))
def rejection_before_the_data(d: Difference) -> object:
    return d.we_reject and d.they_reject and d.ours.residual > d.theirs.residual


@RULES.add()
def no_seek(d: Difference) -> object:
    for ccw in d.program[: d.position + 1]:
        if ccw.command in (*SEEKS, LOCATE_RECORD, READ_IPL):
            break
        if ccw.command & ~MULTITRACK in READS + SEARCHES:
            return True
    return False


@RULES.add()
def writes_inhibited(d: Difference) -> object:
    mask = _parameters(d, DEFINE_EXTENT, SET_FILE_MASK)[:1] or b"\0"
    return d.we_reject and _locate(d) and _updates(d) and mask[0] >> 6 == 1


@RULES.add()
def format_write_without_a_record(d: Difference) -> object:
    before_records = _locate(d)[:1] in (b"\x43", b"\xc3")
    return d.we_reject and d.command == WRITE_COUNT_KEY_AND_DATA and before_records


@RULES.add()
def update_of_an_end_of_file_record(d: Difference) -> object:
    return _updates(d) and d.ours.unit_status & UNIT_EXCEPTION


@RULES.add()
def incomplete_domain(d: Difference) -> object:
    ours_at_locate = d.command == LOCATE_RECORD and d.sense_here(d.ours) == INCOMPLETE_DOMAIN
    unusual = d.ours.unit_status & (UNIT_CHECK | UNIT_EXCEPTION)
    other_cause = d.ours.last <= d.end_of_command and unusual
    return ours_at_locate or (other_cause and d.sense_here(d.theirs) == INCOMPLETE_DOMAIN)


@RULES.add(SENSE)
def empty_track_in_a_domain(d: Difference) -> object:
    return _locate(d) and d.same_ending and d.sense_here(d.ours) == NO_RECORD_FOUND


@RULES.add()
def extent_parameters(d: Difference) -> object:
    if d.command != DEFINE_EXTENT:
        return False
    invalid_parameter = d.ours.sense[MESSAGE_BYTE : MESSAGE_BYTE + 1] in (b"", b"\x04")
    unused_bytes_set = any(_parameters(d, DEFINE_EXTENT)[4:7])
    return (d.we_reject and invalid_parameter) or (d.they_reject and unused_bytes_set)


@RULES.add()
def transfer_length_of_the_2311_and_2314(d: Difference) -> object:
    has_length = _locate(d)[1:2] == b"\x80"
    return d.device_type in ("2311", "2314") and d.command == LOCATE_RECORD and has_length


@RULES.add()
def after_read_multiple(d: Difference) -> object:
    return any(ccw.command == READ_MULTIPLE for ccw in d.program[: d.position])


@RULES.add()
def index_points(d: Difference) -> object:
    goes_on_here = d.sense_here(d.ours) != NO_RECORD_FOUND
    return d.command == READ_COUNT and goes_on_here and d.sense_here(d.theirs) == NO_RECORD_FOUND


@RULES.add()
def multitrack_home_address_and_record_zero(d: Difference) -> object:
    commands = [ccw.command & ~MULTITRACK for ccw in d.program[: d.position + 1]]
    return any(
        (command == READ_RECORD_ZERO and previous == READ_HOME_ADDRESS)
        or (command in (READ_HOME_ADDRESS, READ_RECORD_ZERO) and _locate(d))
        for previous, command, ccw in zip(commands, commands[1:], d.program[1:])
        if ccw.command & MULTITRACK
    )


@RULES.add()
def write_home_address(d: Difference) -> object:
    commands = [ccw.command for ccw in d.program[: d.position + 1]]
    if WRITE_HOME_ADDRESS not in commands:
        return False
    after = commands[commands.index(WRITE_HOME_ADDRESS) + 1 :]
    return after[:1] != [WRITE_RECORD_ZERO] or after.count(WRITE_RECORD_ZERO) > 1


@RULES.add()
def file_scan(d: Difference) -> object:
    return d.command & ~MULTITRACK in (0x2D, 0x4D, 0x6D) and d.they_reject


@RULES.add()
def chained_sense_commands(d: Difference) -> object:
    return d.position > 0 and d.command & 0x0F == 0x04 and d.they_reject and not d.we_reject
