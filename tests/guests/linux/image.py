"""Packs Debian's kernel and programs into the files of a list-directed IPL."""

import re
import shutil
import struct
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from guests.linux import debian

BASE_PACKAGES = ["busybox-static"]

INITRD_ADDRESS = 0x400_0000

# The kernel looks for the initial RAM disk's address and size, and for its parameters, here.
LIST = f"""\
* Debian for s390x
kernel 0x00000000
initrd.addrsize 0x00010408
parmfile 0x00010480
initrd {INITRD_ADDRESS:#010x}
"""


def _module_files(kernel: Path, names: Sequence[str]) -> list[Path]:
    """The modules and all that they need, in the order to load them."""
    files = {file.stem.replace("-", "_"): file for file in kernel.rglob("*.ko")}
    ordered: list[Path] = []

    def add(name: str) -> None:
        file = files[name.replace("-", "_")]
        if file not in ordered:
            depends = re.findall(rb"depends=([\w,-]+)\0", file.read_bytes())
            for other in b"".join(depends[:1]).decode().split(",") if depends else []:
                add(other)
            ordered.append(file)

    for name in names:
        add(name)
    return ordered


def _archive(tree: Path) -> bytes:
    """Linux unpacks any number of these, one after the other."""
    names = sorted(str(path.relative_to(tree)) for path in tree.rglob("*"))
    command = ["cpio", "--quiet", "--create", "--format=newc", "--owner=0:0"]
    listing = "\n".join(names).encode()
    return subprocess.run(command, cwd=tree, input=listing, capture_output=True, check=True).stdout


def _own_files(script: str, modules: Sequence[Path]) -> bytes:
    with tempfile.TemporaryDirectory() as name:
        tree = Path(name)
        shutil.copyfile(Path(__file__).with_name("init"), tree / "init")
        (tree / "init").chmod(0o755)
        (tree / "job").write_text(script)
        (tree / "drivers").mkdir()
        for module in modules:
            shutil.copyfile(module, tree / "drivers" / module.name)
        (tree / "modules").write_text("".join(f"/drivers/{module.name}\n" for module in modules))
        return _archive(tree)


def pack(
    folder: Path,
    script: str,
    packages: Sequence[str] = (),
    modules: Sequence[str] = (),
    parameters: str = "",
    trees: Sequence[Path] = (),
) -> Path:
    """Returns the .ins file of a guest that runs `script` under BusyBox's shell and powers off.

    `packages` must name the libraries too, libc6 first of all. `trees` are more files for /.
    """
    kernel = debian.kernel_tree()
    all_trees = [*debian.package_trees([*BASE_PACKAGES, *packages]), *trees]
    initrd = b"".join(map(_archive, all_trees)) + _own_files(script, _module_files(kernel, modules))

    folder.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(next(kernel.glob("boot/vmlinuz-*")), folder / "kernel")
    (folder / "initrd").write_bytes(initrd)
    (folder / "initrd.addrsize").write_bytes(struct.pack(">QQ", INITRD_ADDRESS, len(initrd)))
    (folder / "parmfile").write_text(f"quiet panic=0 {parameters}\0")
    (folder / "linux.ins").write_text(LIST)
    return folder / "linux.ins"
