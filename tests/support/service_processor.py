"""Talks to the service processor as a guest in ESA/390 mode would."""

import struct

from support.assembler import SUPPORT, assemble
from support.machine import Architecture, Machine

READ_CPU_INFORMATION, READ_SCP_INFORMATION = 0x0001_0001, 0x0002_0001
READ_CHANNEL_PATH_INFORMATION = 0x0003_0001
WRITE_EVENT_DATA, READ_EVENT_DATA, WRITE_EVENT_MASKS = 0x0076_0005, 0x0077_0005, 0x0078_0005

OPERATOR_COMMAND, MESSAGE, PRIORITY_COMMAND, VT220, SYSG, QUIESCE = 1, 2, 9, 0x1A, 0x1B, 0x1D

READ_COMPLETE, COMPLETE, NO_EVENTS = 0x0010, 0x0020, 0x60F0

SCCB_ADDRESS = 0x2000


def mask_of(*events: int) -> int:
    return sum(1 << 32 - event for event in events)


def event_of(kind: int, data: bytes) -> bytes:
    return struct.pack(">HB3x", 6 + len(data), kind) + data


class ServiceProcessor:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self._driver = assemble(SUPPORT / "service_processor.s", Architecture.ESA390)
        self._events_pending = False

    def _run(self, command: int, address: int) -> int:
        """Returns the parameter of the service signal."""
        image = bytearray(self._driver.image)
        struct.pack_into(">II", image, self._driver.symbols["command"], command, address)
        assert self.machine.run(bytes(image)) == 0, "the driver drew a program interruption"
        parameter = int.from_bytes(self.machine.read(0x80, 4), "big")
        self._events_pending |= bool(parameter & 1)
        return parameter & ~7

    def call(
        self, command: int, body: bytes, function: int = 0, address: int = SCCB_ADDRESS
    ) -> tuple[int, bytes]:
        """Returns the response code, and the whole SCCB."""
        self.machine.write(address, struct.pack(">HB5x", 8 + len(body), function) + body)
        assert self._run(command, address) == address
        sccb = self.machine.read(address, 8 + len(body))
        return int.from_bytes(sccb[6:8], "big"), sccb

    def enable(self, *events: int) -> tuple[int, int]:
        """Returns the masks of what the service processor receives and sends."""
        mask = mask_of(*events)
        response, sccb = self.call(WRITE_EVENT_MASKS, struct.pack(">2xH4I", 4, mask, mask, 0, 0))
        assert response == COMPLETE
        receives, sends = struct.unpack_from(">II", sccb, 20)
        return receives, sends

    def write_event(self, kind: int, data: bytes) -> int:
        return self.call(WRITE_EVENT_DATA, event_of(kind, data))[0]

    def read_event(self) -> tuple[int, bytes]:
        """Waits until one is announced, and returns its type and data."""
        while True:
            if not self._events_pending:
                self._run(0, 0)
            self._events_pending = False
            response, sccb = self.call(READ_EVENT_DATA, bytes(4088))
            if response != NO_EVENTS:
                assert response == COMPLETE
                length, kind = struct.unpack_from(">HB", sccb, 8)
                return kind, sccb[14 : 8 + length]
