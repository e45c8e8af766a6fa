"""A datagram to the guest, and its answer."""

import socket

from alcides_test.channel import ATTENTION, DONE, SLI, UNIT_EXCEPTION, Ccw, Channel
from alcides_test.machine import PATIENCE, free_port

WRITE, READ = 0x01, 0x02


def test_a_datagram_draws_attention_and_is_answered(start):
    port = free_port()
    channel = Channel(start(f"ARCHMODE ESA/390\nMAINSIZE 2\n0300 datagram {port}"), 0x300)
    assert channel.run(Ccw(READ, 4, SLI)).unit_status == DONE | UNIT_EXCEPTION

    with socket.socket(type=socket.SOCK_DGRAM) as peer:
        peer.settimeout(PATIENCE)
        peer.sendto(b"ping", ("127.0.0.1", port))
        assert channel.wait_for_status() == ATTENTION
        assert channel.run(Ccw(READ, 4), Ccw(WRITE, b"pong")).data[0] == b"ping"
        assert peer.recv(100) == b"pong"
