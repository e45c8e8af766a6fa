"""Network namespaces, and the packets that tests exchange with adapters."""

import concurrent.futures
import ctypes
import os
import socket
import struct
import subprocess
from collections.abc import Callable
from typing import TypeVar

import pytest

from support.machine import until

CLONE_NEWNET = 0x4000_0000
PR_CAPBSET_DROP, CAP_NET_ADMIN, CAP_NET_RAW = 24, 12, 13

T = TypeVar("T")

_libc = ctypes.CDLL(None, use_errno=True)


def ip(*commands: str) -> None:
    subprocess.run(["ip", "-batch", "-"], input="\n".join(commands), text=True, check=True)


def wait_for_carrier(interface: str) -> None:
    """Linux drops what is sent to an interface until, up to a second later, it sees the carrier."""
    command = ["ip", "link", "show", interface]
    until(f"carrier on {interface}", lambda: b"state UP" in subprocess.check_output(command))


def enter_namespace() -> int:
    """Gives this thread and its children a network of their own. Returns the way back."""
    before = os.open("/proc/thread-self/ns/net", os.O_RDONLY)
    if _libc.unshare(CLONE_NEWNET) != 0:
        pytest.skip("network namespaces need root, or `unshare --map-root-user --net make test`")
    ip("link set lo up")
    return before


def leave_namespace(before: int) -> None:
    assert _libc.setns(before, CLONE_NEWNET) == 0
    os.close(before)


def without_privileges(action: Callable[[], T]) -> T:
    """The programs that the action starts cannot make or read network interfaces."""

    def run() -> T:
        for capability in CAP_NET_ADMIN, CAP_NET_RAW:
            assert _libc.prctl(PR_CAPBSET_DROP, capability, 0, 0, 0) == 0
        return action()

    with concurrent.futures.ThreadPoolExecutor(1) as thread:
        return thread.submit(run).result()


def _checksum(data: bytes) -> bytes:
    return (-int.from_bytes(data, "big") % 0xFFFF).to_bytes(2, "big")


def udp(source: tuple[str, int], target: tuple[str, int], data: bytes) -> bytes:
    """An IPv4 packet."""
    datagram = struct.pack(">HHHH", source[1], target[1], 8 + len(data), 0) + data
    front = struct.pack(">BBHIBB", 0x45, 0, 20 + len(datagram), 0, 64, socket.IPPROTO_UDP)
    addresses = socket.inet_aton(source[0]) + socket.inet_aton(target[0])
    return front + _checksum(front + addresses) + addresses + datagram
