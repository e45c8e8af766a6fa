"""Real terminal clients: telnet, s3270, and any program on a pseudo-terminal."""

import fcntl
import os
import re
import socket
import struct
import subprocess
import termios
from collections.abc import Sequence
from typing import Self

from support.machine import PATIENCE, Transcript, until


class Client:
    process: "subprocess.Popen[bytes]"

    def close(self) -> None:
        self.process.kill()
        self.process.wait()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class Terminal(Client):
    """A program whose controlling terminal is a new one of 24 rows and 80 columns."""

    def __init__(self, command: Sequence[str], terminal_type: str = "xterm") -> None:
        master, self._slave = os.openpty()
        fcntl.ioctl(master, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
        self._master = open(master, "r+b", buffering=0)
        self.initial_modes = self.modes
        self.process = subprocess.Popen(
            ["setsid", "--ctty", *command],
            stdin=self._slave,
            stdout=self._slave,
            stderr=self._slave,
            env=os.environ | {"TERM": terminal_type},
        )
        self.output = Transcript(self._master)

    @property
    def modes(self) -> object:
        return termios.tcgetattr(self._master)

    def type(self, keys: str) -> None:
        self._master.write(keys.encode("latin-1"))

    def wait_for(self, pattern: str, seconds: float = PATIENCE) -> re.Match[str]:
        return self.output.wait_for(pattern, seconds)

    def close(self) -> None:
        super().close()
        os.close(self._slave)
        self._master.close()


def telnet(port: int, terminal_type: str = "ansi") -> Terminal:
    return Terminal(["telnet", "127.0.0.1", str(port)], terminal_type)


class Display(Client):
    """s3270. `prefix` goes before the host: "0700@" asks for a device, "N:" refuses TN3270E."""

    def __init__(self, port: int, prefix: str = "", model: str = "3279-2") -> None:
        self.process = subprocess.Popen(
            ["s3270", "-utf8", "-model", model], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        assert self.process.stdout
        self._answers = Transcript(self.process.stdout)
        self.act("Set(aidWait,false)")
        self.act(f'Connect("{prefix}127.0.0.1:{port}")')

    def act(self, action: str) -> str:
        assert self.process.stdin
        self.process.stdin.write(f"{action}\n".encode())
        self.process.stdin.flush()
        answer = self._answers.wait_for(r"(?s)(.*?)^(ok|error)\n")
        assert answer[2] == "ok", f"{action}: {answer[1]}"
        return "\n".join(re.findall(r"(?m)^data: (.*)", answer[1]))

    @property
    def screen(self) -> str:
        return self.act("Ascii()")

    def wait_for(self, pattern: str, seconds: float = PATIENCE) -> re.Match[str]:
        try:
            return until(repr(pattern), lambda: re.search(pattern, self.screen), seconds)
        except AssertionError as failure:
            raise AssertionError(f"{failure}, on this screen:\n{self.screen}") from None

    def type(self, text: str, key: str = "Enter()") -> None:
        for action in "Reset()", f'String("{text}")', key:
            self.act(action)


def bare_client(port: int, terminal_type: str, source: str = "127.0.0.1") -> socket.socket:
    """A socket that has agreed to everything that tn3270 asks, and then does nothing by itself."""
    client = socket.create_connection(("127.0.0.1", port), PATIENCE, (source, 0))
    client.sendall(b"\xff\xfb\x18\xff\xfa\x18\0" + terminal_type.encode() + b"\xff\xf0")
    if terminal_type.startswith("IBM"):
        client.sendall(b"\xff\xfb\x19\xff\xfd\x19\xff\xfb\0\xff\xfd\0")
    return client
