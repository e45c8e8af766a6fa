"""The VT220 console on the emulator's own terminal. tests/guests/linux uses it with a guest."""

import pytest

from support.machine import ALCIDES, PATIENCE
from support.terminals import Terminal


@pytest.mark.parametrize("ending", ["escape key", "signal"])
def test_the_terminal_is_raw_until_the_end(tmp_path, ending):
    (tmp_path / "cnf").write_text("MAINSIZE 2\nVT220 TERMINAL\n")
    (tmp_path / "rc").write_text("* running\n")
    with Terminal([ALCIDES, "-f", str(tmp_path / "cnf"), "-r", str(tmp_path / "rc")]) as terminal:
        terminal.wait_for("running")
        assert terminal.modes != terminal.initial_modes
        if ending == "signal":
            terminal.process.terminate()
        else:
            terminal.type("\x03\x1dq")
        assert terminal.process.wait(PATIENCE) == 0
        assert terminal.modes == terminal.initial_modes
