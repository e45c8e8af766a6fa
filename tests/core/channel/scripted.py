"""The TEST device of scripted_device.c."""

from support.machine import TEST_MODULES, Architecture

WRITE, READ, NO_OPERATION, READ_SLOWLY, END_WITH = 0x01, 0x02, 0x03, 0x06, 0x07
READ_WHEN_WOKEN, READ_BACKWARD, READ_HISTORY = 0x0A, 0x0C, 0x0E
RECORD = bytes(range(32))


def configuration(architecture: Architecture, devices: str) -> str:
    module = TEST_MODULES / "scripted-device.so"
    return f"{architecture.statement}MAINSIZE 2\nLDMOD {module}\n{devices}"
