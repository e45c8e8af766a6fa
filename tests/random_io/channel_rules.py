"""Differences that hold for every kind of device."""

from random_io.difference import Difference
from random_io.rules import STATUS, Rules
from support.channel import CHAIN_DATA, CHANNEL_END, INCORRECT_LENGTH, SENSE, UNIT_CHECK

RULES = Rules()


@RULES.add(frozenset(["channel_status"]))
def refused_command(d: Difference) -> object:
    return (
        not d.ours.unit_status & CHANNEL_END
        and (d.ours.channel_status, d.theirs.channel_status) == (0, INCORRECT_LENGTH)
    )


@RULES.add(STATUS - {"unit_status"})
def unused_data_chain(d: Difference) -> object:
    return d.ccw.flags & CHAIN_DATA and d.ours.last < d.theirs.last <= d.end_of_command


@RULES.add()
def data_chaining(d: Difference) -> object:
    refused = d.theirs.unit_status & UNIT_CHECK and d.theirs.last == d.position
    return d.ccw.flags & CHAIN_DATA and (refused or d.command & 0x0F == SENSE)
