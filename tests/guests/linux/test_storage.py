"""Linux's own drivers on a 3390, a 9336 and a 3480, and an IPL from the 3390."""

import hashlib
import io
import random
import shutil
import tarfile
from pathlib import Path

from guests.linux.guest import booting, finish
from guests.linux.image import pack
from support import disks
from support.channel import DONE, SLI, UNIT_EXCEPTION, Ccw, Channel
from support.machine import HERCULES, Machine

DEVICES = "0150 3390 linux.3390\n0160 9336 linux.9336\n0580 3480 linux.aws"
DRIVERS = ["crc32c_generic", "ext4", "dasd_eckd_mod", "dasd_fba_mod"]
TAR_BLOCK = 10240

PAYLOAD = random.Random(1).randbytes(300_000)
DIGEST = hashlib.md5(PAYLOAD).hexdigest()

ONLINE = """\
set -e
trap '[ $? = 0 ] || dmesg | tail -n 20' EXIT
await() { for _ in $(seq 300); do [ -e "$1" ] && return; sleep 0.1; done; false; }
online() { echo 1 >"/sys/bus/ccw/devices/0.0.$1/online"; await "$2"; }
online 0150 /dev/dasda
online 0160 /dev/dasdb
mkdir /ckd /fba
"""

INSTALL = f"""{ONLINE}
mkdir /dev/block
ln -s /dev/dasda /dev/block/94:0
dasdfmt -y -b 4096 -l LINUX1 /dev/dasda
fdasd -a -k /dev/dasda
await /dev/dasda1
mke2fs -b 4096 /dev/dasda1 >/dev/null
mke2fs -b 4096 /dev/dasdb >/dev/null
mount -t ext4 /dev/dasda1 /ckd
mount -t ext4 /dev/dasdb /fba

online 0580 /dev/rtibm0
tar -C /install -c payload | dd of=/dev/rtibm0 bs={TAR_BLOCK} iflag=fullblock
dd if=/dev/rtibm0 bs={TAR_BLOCK} | tar -C /fba -x
cmp /install/payload /fba/payload

cp /install/payload /install/kernel /install/initrd /ckd
zipl -t /ckd -i /ckd/kernel -r /ckd/initrd -P 'quiet panic=0 from=zipl'
umount /ckd /fba
"""

VERIFY = f"""{ONLINE}
await /dev/dasda1
mount -r -t ext4 /dev/dasda1 /ckd
mount -r -t ext4 /dev/dasdb /fba
md5sum /ckd/payload /fba/payload
cat /proc/cmdline
"""


def files_to_install(folder: Path) -> Path:
    pack(folder / "second", VERIFY, modules=DRIVERS)
    install = folder / "tree" / "install"
    install.mkdir(parents=True)
    (install / "payload").write_bytes(PAYLOAD)
    for name in "kernel", "initrd":
        shutil.move(folder / "second" / name, install)
    return install.parent


def check_with_hercules(folder: Path) -> None:
    assert "LINUX.VLINUX1.PART0001.NATIVE" in disks.run(folder, "dasdls", "linux.3390")
    disks.run(folder, "dasdcopy", "-q", "-0", "linux.3390", "copy")
    assert not disks.hercules_complaints(folder, "copy")

    start = PAYLOAD[:4096]
    track = (folder / "linux.3390").read_bytes().index(start) // 56832
    block = (folder / "linux.9336").read_bytes().index(start) // 512
    with Machine(disks.MACHINE + DEVICES, folder, HERCULES) as machine:
        read_all = Ccw(disks.READ_MULTIPLE, 56000, SLI)
        result = Channel(machine, 0x150).run(disks.seek(*divmod(track, disks.HEADS)), read_all)
        assert result.unit_status == DONE and start in result.data[1]

        result = Channel(machine, 0x160).run(*disks.blocks(block, 8), Ccw(disks.FBA_READ, 4096))
        assert result.data[2] == start

        result = Channel(machine, 0x580).run(*[Ccw(0x02, TAR_BLOCK, SLI)] * 40)
        assert result.unit_status == DONE | UNIT_EXCEPTION
    with tarfile.open(fileobj=io.BytesIO(b"".join(result.data))) as archive:
        assert archive.extractfile("payload").read() == PAYLOAD


def test_linux_installs_itself_and_starts_from_the_disk(tmp_path):
    disks.utility(tmp_path, "dasdinit", "linux.3390", "3390", "BLANK", "40")
    disks.utility(tmp_path, "dasdinit", "linux.9336", "9336", "BLANK", "16384")
    (tmp_path / "linux.aws").touch()

    with booting(
        tmp_path,
        INSTALL,
        DEVICES,
        packages=["libc6", "libgcc-s1", "s390-tools"],
        modules=[*DRIVERS, "tape_34xx"],
        trees=[files_to_install(tmp_path)],
    ) as machine:
        finish(machine)
        machine.command("stopall")
        machine.command("ipl 150")
        output = finish(machine)
    assert "from=zipl" in output
    assert f"{DIGEST}  /ckd/payload" in output and f"{DIGEST}  /fba/payload" in output
    check_with_hercules(tmp_path)
