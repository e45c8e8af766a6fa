"""Linux suspended in the middle of its work finishes it in a new process."""

import hashlib

from guests.linux.guest import booting, configuration, wait_for
from support.machine import Machine

SCRIPT = """
{ seq 20000; echo halfway >&2; seq 20001 200000; read line </dev/console; } |
    gzip | gunzip | sha256sum
"""
DIGEST = hashlib.sha256("".join(f"{n}\n" for n in range(1, 200001)).encode()).hexdigest()


def test_the_result_is_right(tmp_path):
    with booting(tmp_path, SCRIPT, "NUMCPU 2") as machine:
        wait_for(machine, "halfway")
        machine.enter("suspend")
        machine.wait_for("The machine is suspended")
    with Machine(configuration("NUMCPU 2"), tmp_path) as machine:
        assert "is resumed" in machine.command("resume")
        machine.command(".go on")
        wait_for(machine, DIGEST)
