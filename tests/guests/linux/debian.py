"""Debian's s390x packages, fetched through the host's apt sources into the user's cache.

The host's own package state is left untouched.
"""

import contextlib
import fcntl
import getpass
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "alcides", "linux")
UNWANTED = ["usr/share/doc", "usr/share/man", "usr/share/locale", "usr/lib/s390x-linux-gnu/gconv"]


@contextlib.contextmanager
def _exclusive() -> Iterator[None]:
    CACHE.mkdir(parents=True, exist_ok=True)
    with (CACHE / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def _apt(*words: str, folder: Path = CACHE, check: bool = True) -> str:
    state = CACHE / "apt"
    for part in "lists/partial", "cache/archives/partial":
        (state / part).mkdir(parents=True, exist_ok=True)
    (state / "status").touch()
    settings = [
        "APT::Architecture=s390x",
        "APT::Architectures::=s390x",
        "Acquire::Languages=none",
        f"Dir::State::Lists={state}/lists",
        f"Dir::State::status={state}/status",
        f"Dir::Cache={state}/cache",
        f"APT::Sandbox::User={getpass.getuser()}",
    ]
    command = [*words, "-qq", *(f"-o{setting}" for setting in settings)]
    environment = os.environ | {"LC_ALL": "C"}
    result = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if check and result.returncode != 0:
        raise RuntimeError(f"{' '.join(words)} failed for s390x:\n{result.stderr}")
    return result.stdout


def _update() -> None:
    """A source that has no s390x packages is no obstacle."""
    _apt("apt-get", "update", check=False)


def _unpack(package: str, tree: Path) -> None:
    with tempfile.TemporaryDirectory(dir=CACHE) as name:
        folder = Path(name)
        _apt("apt-get", "download", package, folder=folder)
        subprocess.run(["dpkg-deb", "-x", *folder.glob("*.deb"), folder / "tree"], check=True)
        for path in UNWANTED:
            shutil.rmtree(folder / "tree" / path, ignore_errors=True)
        tree.parent.mkdir(exist_ok=True)
        (folder / "tree").rename(tree)


def package_trees(packages: Sequence[str]) -> list[Path]:
    """The files of each package, and not those of the packages that it depends on."""
    trees = [CACHE / "packages" / package for package in packages]
    with _exclusive():
        missing = [tree for tree in trees if not tree.exists()]
        if missing:
            _update()
        for tree in missing:
            _unpack(tree.name, tree)
    return trees


def kernel_tree() -> Path:
    """The files of the kernel package that was current when this was first asked."""
    tree = CACHE / "kernel"
    with _exclusive():
        if not tree.exists():
            _update()
            depends = _apt("apt-cache", "depends", "linux-image-s390x")
            _unpack(re.findall(r"Depends: (linux-image\S+)", depends)[0], tree)
    return tree
