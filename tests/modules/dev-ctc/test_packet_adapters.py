"""CTCI, CTCT and LCS, and the back ends behind them, by channel programs."""

import socket
import struct

import pytest

from support.channel import DEVICE_END, DONE, SLI, Ccw, Channel
from support.machine import EMULATOR, HERCULES, PATIENCE, Architecture, until
from support.network import ip, udp, wait_for_carrier, without_privileges

pytestmark = pytest.mark.usefixtures("network")

READ = Ccw(0x02, 0x5000, SLI)
GUEST, GATEWAY = ("10.0.2.15", 7), "10.0.2.2"


def devices(start, statements, *numbers, emulator=EMULATOR):
    machine = start(f"ARCHMODE S/370\nMAINSIZE 2\n{statements}", emulator)
    return [Channel(machine, number, Architecture.S370) for number in numbers]


def ctc_write(*packets):
    segments = b"".join(struct.pack(">HHH", 6 + len(p), 0x0800, 0) + p for p in packets)
    return Ccw(0x01, struct.pack(">H", 2 + len(segments)) + segments + bytes(2), SLI)


def ctc_read(device):
    """The first packet of a block."""
    block = device.run(READ).data[0]
    return block[8 : 2 + int.from_bytes(block[2:4], "big")]


def server(address):
    bound = socket.socket(type=socket.SOCK_DGRAM)
    bound.bind((address, 9))
    bound.settimeout(PATIENCE)
    return bound


@pytest.mark.parametrize(
    "statements",
    [
        "0E20.2 CTCI 10.0.2.15 10.0.2.2",
        "0E20.2 3088 CTCI /dev/net/tun 1500 10.0.2.15 10.0.2.2 255.255.255.0",
        "0E20.2 CTCI ready",
    ],
)
def test_ctci_reaches_the_host_through_tun(start, statements):
    if statements.endswith("ready"):
        ip("tuntap add ready mode tun", f"address add {GATEWAY}/24 dev ready", "link set ready up")
    reader, writer = devices(start, statements, 0xE20, 0xE21)
    if statements.endswith("ready"):
        wait_for_carrier("ready")
    with server(GATEWAY) as host:
        writer.run(ctc_write(udp(GUEST, (GATEWAY, 9), b"out")))
        assert host.recvfrom(99) == (b"out", GUEST)
        host.sendto(b"back", GUEST)
    assert ctc_read(reader)[28:] == b"back"


@pytest.mark.parametrize("flag, expected", [("", b"far"), ("--host-loopback", b"gateway")])
def test_nat_keeps_the_guest_from_loopback_unless_allowed(start, flag, expected):
    ip("address add 192.0.2.1/32 dev lo")
    (writer,) = devices(start, f"NETDEV nat\n0E20.2 CTCI {flag}", 0xE21)
    targets = {GATEWAY: b"gateway", "127.0.0.1": b"direct", "0.0.0.0": b"any", "192.0.2.1": b"far"}
    with server("0.0.0.0") as host:
        writer.run(ctc_write(*(udp(GUEST, (target, 9), text) for target, text in targets.items())))
        assert host.recv(99) == expected


def test_a_forwarded_port_binds_to_loopback_and_traffic_is_captured(start, tmp_path):
    (reader,) = devices(start, "0E20.2 CTCI --nat --forward udp:7000:7 --capture c.pcap", 0xE20)
    ip("address add 192.0.2.1/32 dev lo")
    with socket.socket(type=socket.SOCK_DGRAM) as client:
        client.sendto(b"from afar", ("192.0.2.1", 7000))
        client.sendto(b"from here", ("127.0.0.1", 7000))
    packet = ctc_read(reader)
    assert packet[28:] == b"from here"
    assert (tmp_path / "c.pcap").read_bytes()[24 + 16 :] == packet


def test_malformed_blocks_are_dropped_and_counted(start):
    (writer,) = devices(start, "0E20.2 CTCI --nat", 0xE21)
    cut_short = udp(GUEST, (GATEWAY, 9), b"data")[:-1]
    blocks = ctc_write(b"no packet"), ctc_write(cut_short), Ccw(0x01, b"\xff\xff\0\0" * 9)
    assert writer.run(*blocks).unit_status == DONE
    assert "sent=0 received=0 dropped=3" in writer.machine.command("devlist")


def test_missing_privileges_name_the_alternative(start):
    machine = without_privileges(lambda: start(""))
    assert "--nat" in machine.command("attach e20 CTCI 10.0.2.15 10.0.2.2")
    assert "--nat" in machine.command("attach e20 LCS --join lo")
    assert "did you mean 'forward'" in machine.command("attach e20 LCS --froward 1:2")


def test_ctct_finds_its_peer_again(start):
    def second():
        return devices(start, "0E20 CTCT 5002 127.0.0.1 5001 2048", 0xE20)[0]

    (first,) = devices(start, "0E20 CTCT 5001 127.0.0.1 5002 2048", 0xE20)
    packet = udp(GUEST, (GATEWAY, 9), b"data")
    assert first.run(ctc_write(packet)).sense[0] == 0x41
    for _ in range(2):
        peer = second()
        assert first.wait_for_status() == DEVICE_END
        first.run(ctc_write(packet))
        assert ctc_read(peer) == packet
        first.start(READ)
        peer.machine.quit()
        assert first.finish().sense[0] == 0x41


def test_ctct_exchanges_packets_with_hercules(start):
    (theirs,) = devices(start, "0E20 CTCT 5002 127.0.0.1 5001 1024", 0xE20, emulator=HERCULES)
    (ours,) = devices(start, "0E20 CTCT 5001 127.0.0.1 5002 1024", 0xE20)
    until("connection", lambda: "found its peer" in ours.machine.log)
    packet = udp(GUEST, (GATEWAY, 9), bytes(996))  # Hercules waits until its buffer is full
    for writer, reader in (ours, theirs), (theirs, ours):
        writer.run(ctc_write(packet))
        assert ctc_read(reader) == packet


def lcs_command(device, order, rest=bytes(10)):
    command = struct.pack(">BBHHBB", order, 0, 7, 0, 1, 0) + rest
    frame = struct.pack(">HBB", 4 + len(command), 0, 0) + command + bytes(2)
    reply = device.run(Ccw(0x01, frame), READ).data[1]
    assert reply[4:10] == command[:6]
    return reply


def test_an_address_table_shares_a_port_among_stacks(start, tmp_path):
    (tmp_path / "oat").write_text(
        "* Dev Mode Port\r\n0400 IP 00 PRI 172.021.003.032\r\n0402 IP 00 NO 172.021.003.033\r\n"
        "0404 IP 01 NO 172.21.2.16\r\nHWADD 00 02:00:FE:DF:00:42\r\n"
    )
    primary, other = devices(start, "0400.6 LCS -x lan --oat oat", 0x400, 0x402)
    mac, group = bytes.fromhex("0200FEDF0042"), bytes.fromhex("01005E010203")
    for station in primary, other:
        lcs_command(station, 0x01)
        assert lcs_command(station, 0x04)[22:28] == mac
    lcs_command(other, 0xB4, struct.pack(">4H", 1, 0, 0, 4) + bytes(4) + group + bytes(2))
    assert socket.if_nametoindex("lan1")

    def frame(destination, address):
        return destination + bytes(6) + b"\x08\x00" + udp(GUEST, (address, 9), b"")

    for_other = [frame(mac, "172.21.3.33"), frame(group, "224.1.2.3")]
    for_primary = [frame(mac, "172.21.3.32"), frame(mac, "172.21.9.9")]
    last = frame(b"\xff" * 6, "255.255.255.255")
    with socket.socket(socket.AF_PACKET, socket.SOCK_RAW) as wire:
        for sent in *for_other, frame(b"\2" * 6, "172.21.3.32"), *for_primary, last:
            wire.sendto(sent, ("lan", 0))

    for station, expected in (primary, for_primary), (other, for_other):
        frames = []
        while last not in frames:
            block, at = station.run(READ).data[0], 0
            while following := int.from_bytes(block[at : at + 2], "big"):
                frames.append(block[at + 4 : following])
                at = following
        assert [f for f in frames if f[12:14] == b"\x08\x00"] == [*expected, last]

    (tmp_path / "oat").write_text("0500 IP 00 PRI\n0502 IP 07\n")
    assert "oat:2: the port must be" in primary.machine.command("attach 500 LCS --oat oat")
