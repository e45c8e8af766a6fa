"""The panel on a pseudo-terminal."""

import os
import subprocess

from alcides_test.machine import ALCIDES, PATIENCE, Transcript


def test_it_shows_the_cpu_and_takes_commands(tmp_path):
    keyboard, terminal = os.openpty()
    with subprocess.Popen([ALCIDES, "-f", "None", "-l", "status-line"], cwd=tmp_path,
                          stdin=terminal, stdout=terminal) as process:
        try:
            screen = Transcript(os.fdopen(keyboard, "rb", closefd=False))
            screen.wait_for("CPU 00 is stopped")
            os.write(keyboard, b"nonsense\n")
            screen.wait_for(r"\[31mHHC\d+E unknown command")
            os.write(keyboard, b"quit\n")
            assert process.wait(PATIENCE) == 0
        finally:
            process.kill()
