"""The stub, with gdb-multiarch as the client."""

import socket
import subprocess

import pytest

from support.assembler import assemble
from support.machine import PATIENCE, Architecture, Transcript

# It counts until `ending` is set.
PROGRAM = """
        .include "check.inc"
        set_gr  12, loop
        set_gr  3, 0
loop:   la      3, 1(3)
store:  st      3, counter
        cli     ending, 0
        bcr     8, 12
last:   la      4, 7
        pass
        .data
counter: .long  0
ending: .byte   0
"""


class Target:
    def __init__(self, start, architecture=Architecture.ZARCH):
        self.machine = start(f"{architecture.statement}MAINSIZE 2\nNUMCPU 2\nGDB 0")
        self.port = int(self.machine.wait_for(r"on 127\.0\.0\.1:(\d+), for this host alone")[1])
        self.program = assemble(PROGRAM, architecture)
        (self.machine.folder / "elf").write_bytes(self.program.elf)
        self.machine.write(0, self.program.image)

    def debug(self, *commands):
        words = ["gdb-multiarch", "-nx", "-batch", "-ex", "set remotetimeout 60"]
        for command in "file elf", f"target remote 127.0.0.1:{self.port}", *commands:
            words += ["-ex", command]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        debugger = subprocess.Popen(words, cwd=self.machine.folder, **pipes)
        return debugger, Transcript(debugger.stdout)


@pytest.mark.parametrize("architecture", Architecture)
def test_break_step_and_alter_a_running_guest(start, architecture):
    target = Target(start, architecture)
    target.machine.command("restart")
    debugger, output = target.debug(
        "break *&store",
        "continue",
        "set $r3 = 41",
        "stepi",
        "print *(int *) &counter",
        "continue",
        "print $r3",
        "info threads",
        "delete",
        "set *(char *) &ending = 1",
        "print *(char *) 0x700000",
        "detach",
    )
    for pattern in "Breakpoint 1, store", r"\$1 = 41", r"\$2 = 42", "Thread 2", "Cannot access":
        output.wait_for(pattern)
    assert debugger.wait(PATIENCE) == 0
    assert target.machine.wait_for_disabled_wait() == 0


def test_a_step_does_not_fall_into_a_pending_interruption(start):
    target = Target(start)
    last = target.program.symbols["last"]
    target.machine.command("cr 0=800")
    target.machine.command(f"psw sm=01 am=64 ia={last:X}")
    debugger, output = target.debug("stepi", "print $r4", "print/x $pswm", "print/x $cr0")
    output.wait_for(r"\$1 = 7\n\$2 = 0x100000180000000\n\$3 = 0x800")
    assert debugger.wait(PATIENCE) == 0


class Wire:
    """The protocol itself, where a test must know that a packet has arrived."""

    def __init__(self, port):
        self.socket = socket.create_connection(("127.0.0.1", port), PATIENCE)
        self.socket.settimeout(None)
        self.answers = Transcript(self.socket)

    def send(self, payload):
        self.socket.sendall(f"${payload}#{sum(payload.encode()) % 256:02x}".encode())

    def answer(self):
        return self.answers.wait_for(r"\$([^#]*)#..")[1]

    def ask(self, payload):
        self.send(payload)
        return self.answer()


def test_from_the_first_instruction_through_an_interrupt_to_the_wait(start):
    target = Target(start)
    symbols = target.program.symbols
    wire = Wire(target.port)
    assert wire.ask(f"Z0,{symbols['check_start']:x},2") == "OK"
    wire.send("c")
    assert wire.ask("qAttached") == "1"
    target.machine.command("restart")
    assert wire.answer() == "T05thread:1;swbreak:;"
    assert wire.ask(f"z0,{symbols['check_start']:x},2") == "OK"
    wire.send("c")
    wire.socket.sendall(b"\x03")
    assert wire.answer() == "T02thread:1;"
    assert wire.ask(f"M{symbols['ending']:x},1:01") == "OK"
    assert wire.ask("c") == "T11thread:1;"
    assert target.machine.wait_for_disabled_wait() == 0


def test_faulty_packets_and_other_protocols(start):
    target = Target(start)
    with socket.create_connection(("127.0.0.1", target.port)) as browser:
        browser.sendall(b"POST / HTTP/1.1\r\n\r\n$M0,1:ff#e0")
        target.machine.wait_for("does not speak GDB's protocol")
    wire = Wire(target.port)
    for packet in "", "m", "m0,ffffffff", "M0,2:00", "G00", "Hg999", "H", "T9", "Z0,x,2":
        assert wire.ask(packet) == "E01"
    assert wire.ask("m0,1") == "00"
    assert wire.ask("Z2,0,4") == wire.ask("vUnknown") == ""
    assert "unloaded" in target.machine.command("rmmod gdb")
    wire.answers.wait_for_end()
