"""What Linux's driver, in tests/guests/linux/test_networks.py, never does."""

import struct

from support.channel import DONE, SLI, Ccw, Channel


def test_wrong_blocks_and_queues_are_refused(start, network):
    machine = start("ARCHMODE ESA/390\nMAINSIZE 2\n0600.6 OSA --nat chpid F0")
    writing, data = Channel(machine, 0x601), Channel(machine, 0x602)
    assert data.run(Ccw(0xFA, 128)).data[0][30:32] == b"\xf0\x02"

    endless = struct.pack(">IIIIHH", 0x00E0_0000, 1, 20, 0, 0, 0xFFFF) + struct.pack(">I32x", 20)
    assert writing.run(Ccw(0x01, endless), Ccw(0x01, b"?")).unit_status == DONE
    counts = [line.split("dropped=")[1][0] for line in machine.command("devlist").splitlines()[1:]]
    assert counts == list("222000")

    too_many_queues = bytes([0, 0, 0, 0, 0, 1, 0, 200]).ljust(4096, b"\0")
    assert data.run(Ccw(0x1B, too_many_queues)).sense[0] == 0x80
    assert data.run(Ccw(0x1F, 1, SLI)).sense[0] == 0x80
    assert "did you mean 'ipaddr'" in machine.command("attach 700 QETH ipadr 10.0.0.1")
