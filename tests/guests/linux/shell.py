"""Boots Debian's Linux, and leaves the user at its shell in their own terminal."""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from guests.linux import debian, guest, image
from support.machine import ALCIDES

PACKAGES = ["libc6", "ncurses-base", "libtinfo6", "libreadline8", "zlib1g", "libsqlite3-0"]
PACKAGES += ["lua5.4", "sqlite3"]


def script() -> str:
    """A shell that controls the VT220 console, so that Ctrl-C reaches its jobs."""
    columns, rows = shutil.get_terminal_size()
    return f"""
        export TERM={shlex.quote(os.environ.get("TERM", "vt220"))} HOME=/tmp PS1='s390x:\\w# '
        exec </dev/ttysclp0 >/dev/ttysclp0 2>&1
        stty rows {rows} columns {columns}
        echo "Linux $(uname -rm), with BusyBox, lua5.4 and sqlite3."
        echo "To leave, type exit, or press Ctrl-] and then q."
        setsid sh -c 'exec sh -i </dev/ttysclp0 >/dev/ttysclp0 2>&1'
    """


def main() -> int:
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        sys.exit("The guest's shell needs a terminal.")
    print(f"Assembling the guest from Debian's s390x packages, which are kept in {debian.CACHE}")
    with tempfile.TemporaryDirectory(prefix="alcides-") as name:
        folder = Path(name)
        image.pack(folder, script(), PACKAGES)
        (folder / "hercules.cnf").write_text(guest.configuration("VT220 TERMINAL"))
        (folder / "hercules.rc").write_text("ipl linux.ins\n")
        print("Booting", flush=True)
        return run_until_power_off(folder)


def run_until_power_off(folder: Path) -> int:
    """The log is shown only if the guest ends in another way than the user asked for."""
    command = [ALCIDES, "-d", "-f", "hercules.cnf", "-r", "hercules.rc"]
    log, failed = "", False
    with subprocess.Popen(
        command,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="latin-1",
    ) as emulator:
        assert emulator.stdout
        for line in emulator.stdout:
            log += line
            if "guest done" in line or "disabled wait state" in line:
                failed = "guest done" not in log
                emulator.terminate()
    failed = failed or emulator.returncode != 0
    print(log if failed else "")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
