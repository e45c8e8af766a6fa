"""SYSG, with s3270 as the client."""

from support.machine import free_port
from support.service_processor import COMPLETE, SYSG, ServiceProcessor, mask_of
from support.terminals import Display

ERASE_WRITE, READ_BUFFER, READ_MODIFIED = b"\x05", b"\x02", b"\x06"
FORM = b"\xc3\x1d\x60" + "NAME".encode("cp037") + b"\x1d\x40\x13"


def test_a_form_is_filled_in_on_its_own_port(start):
    port = free_port()
    machine = start(f"ARCHMODE ESA/390\nMAINSIZE 2\n0000 SYSG\nSYSGPORT 127.0.0.1:{port}")
    assert "only one SYSG" in machine.command("attach 0001 SYSG")
    processor = ServiceProcessor(machine)
    assert processor.enable(SYSG)[0] & mask_of(SYSG)
    assert processor.write_event(SYSG, ERASE_WRITE + FORM) == 0x0040
    with Display(port) as display:
        machine.wait_for("HHC01018I")
        assert processor.write_event(SYSG, ERASE_WRITE + FORM) == COMPLETE
        display.wait_for("^ NAME")
        display.type("Ada")
        assert processor.read_event() == (SYSG, b"\x80")
        processor.write_event(SYSG, READ_MODIFIED)
        assert processor.read_event()[1] == b"\0\x7d\x40\xc9\x11\x40\xc6" + "Ada".encode("cp037")
        processor.write_event(SYSG, READ_BUFFER)
        assert len(processor.read_event()[1]) == 1 + 3 + 1920 + 2
    machine.command("detach 0000")
    assert not processor.enable(SYSG)[0] & mask_of(SYSG)
