"""Programs that act as the operator, and that ask to be loaded again."""

from support.assembler import assemble
from support.machine import Architecture
from support.self_check import run_checked

ISSUE = """
        .include "check.inc"
        set_gr  2, 0x10000
        set_gr  3, 0x11000
        set_gr  4, FLAGS << 24 | LENGTH
        set_gr  5, ROOM
        diag    2, 4, 8
        expect_cc CC
        expect_gr 4, 0
        st      5, scratch
        pass
"""


def issue(machine, command, room=0, cc=0):
    """Returns the response area, and the length that came back."""
    machine.write(0x10000, command.encode("cp037"))
    flags = 0x40 if room else 0
    symbols = {"FLAGS": flags, "LENGTH": len(command), "ROOM": room, "CC": cc}
    run_checked(machine, assemble(ISSUE, Architecture.ESA390, **symbols))
    area = machine.read(0x11000, max(room, 1)).decode("cp037")
    return area, int.from_bytes(machine.read(0x600, 4), "big")


def test_a_command_runs_and_answers(start):
    machine = start("ARCHMODE ESA/390\nDIAG8CMD ENABLE")
    issue(machine, "msgnoh * from the guest")
    assert machine.log.count("from the guest") == 1

    answer = "HHC02203I CPUMODEL      : 0586"
    area, length = issue(machine, "cpumodel", room=100)
    assert area.startswith(answer) and length == len(answer) + 1
    assert issue(machine, "cpumodel", room=10, cc=1) == (answer[:10], len(answer) + 1 - 10)

    # This one needs every CPU between instructions.
    assert "GR02=00010000" in issue(machine, "gpr", room=400)[0]


def test_a_guest_gets_no_shell_unless_allowed(start, tmp_path):
    machine = start("ARCHMODE ESA/390\nDIAG8CMD ENABLE ECHO\nSHCMDOPT ENABLE NODIAG8")
    issue(machine, "sh touch made")
    assert "HHC01603I sh touch made" in machine.log
    assert not (tmp_path / "made").exists()
    machine.command("shcmdopt enable diag8")
    issue(machine, "sh touch made")
    assert (tmp_path / "made").exists()


def test_a_program_can_unload_the_module_under_itself(start):
    machine = start("ARCHMODE ESA/390\nDIAG8CMD ENABLE\nOSTAILOR QUIET")
    machine.write(0x10000, "rmmod diagnose".encode("cp037"))
    source = """
        .include "check.inc"
        set_gr  2, 0x10000
        set_gr  4, 14
        expect_exception 1, diag 2, 4, 8
        pass
    """
    run_checked(machine, assemble(source, Architecture.ESA390))


def test_a_program_has_itself_loaded_again(start, tmp_path):
    source = """
        .long   0x00080000, begin
        .org    0x200
begin:  la      1, 0x800
        ts      0(1)
        bnz     again
        la      4, 4
        diag    2, 4, 0x308
again:  lpsw    done
        .balign 8
done:   .long   0x000a0000, 0x308
    """
    (tmp_path / "program").write_bytes(assemble(source, Architecture.ESA390).image)
    (tmp_path / "program.ins").write_text("program 0\n")
    machine = start("ARCHMODE ESA/390")
    machine.enter("ipl program.ins")
    assert machine.wait_for_disabled_wait() == 0x308
    assert machine.log.count("ipl program.ins") == 2
