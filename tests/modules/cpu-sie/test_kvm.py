"""Linux's KVM runs a guest under SIE."""

import subprocess
from pathlib import Path

from guests.linux.guest import booting, finish

SCRIPT = """
set -e
echo 1 > /proc/sys/vm/allocate_pgste
/kvm_host > results
echo "results $(xxd -p -c 28 results)"
"""


def test_a_kvm_guest_computes_waits_for_its_timer_and_calls_its_host(tmp_path):
    tree = tmp_path / "tree"
    tree.mkdir()
    source, module = Path(__file__).with_name("kvm_host.s"), tmp_path / "kvm_host.o"
    subprocess.run(["s390x-linux-gnu-as", "-march=z10", "-o", module, source], check=True)
    subprocess.run(["s390x-linux-gnu-ld", "-o", tree / "kvm_host", module], check=True)

    with booting(tmp_path, SCRIPT, "CPUMODEL 2097", modules=["kvm"], trees=[tree]) as machine:
        results = bytes.fromhex(finish(machine).split("results ")[1][:56])
    assert int.from_bytes(results[:8], "big") == sum(range(100001))
    assert results[8] == 0xFF and results[12:14] == b"\x20\x97"  # the CPU ID of a virtual machine
    assert results[16:18] == b"\x10\x05"
    assert results[24:] == b"\x83\x24\x05\x01"
