"""Debian's own tape drivers."""

import io
import tarfile

from guests.linux.guest import booting, finish
from support.tapes import hercules_utility

SCRIPT = """
set -e
seq 20000 > numbers
for index in 0 1 2; do
    echo 1 > /sys/bus/ccw/devices/0.0.058$index/online
    tape=/dev/ntibm$index
    tar -c numbers | dd of=$tape ibs=512 obs=10240
    echo second > $tape
    mt -f $tape rewind
    dd if=$tape bs=32k | tar -xO | cmp - numbers
    mt -f $tape rewind
    mt -f $tape fsf 1
    test "$(dd if=$tape bs=32k)" = second
    mt -f $tape seek 1
    mt -f $tape tell | grep "block 1$"
    test $index = 2 || mt -f $tape eom   # the 3590 driver overlooks the last tapemark
    mt -f $tape offline
done
test "$(grep -c UNLOADED /proc/tapedevices)" = 3
"""


def test_linux_writes_and_reads_a_tar_on_each_cartridge_drive(tmp_path):
    drives = "0580 3480 0.aws\n0581 3490 1.het\n0582 3590 2.aws"
    with booting(tmp_path, SCRIPT, drives, modules=["tape_34xx", "tape_3590"]) as machine:
        finish(machine)
    for name in "0.aws", "1.het", "2.aws":
        hercules_utility(tmp_path, "hetget", "-n", name, "tar", "1", "U", "0", "65535")
        with tarfile.open(fileobj=io.BytesIO((tmp_path / "tar").read_bytes())) as archive:
            assert archive.extractfile("numbers").read().endswith(b"\n20000\n")
