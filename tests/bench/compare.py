"""Times Alcides beside its peers, in seconds: the median of the runs. All must get the same results.

The last row is the geometric mean of the first column's time over each column's, the boot aside.
"""

import argparse
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from bench import linux_workloads, s370_programs
from support.machine import ALCIDES, HERCULES

Results = dict[str, tuple[float, str]]
Column = tuple[str, list[str]]

EMULATORS: dict[str, Column] = {
    "qemu": (linux_workloads.QEMU, []),
    "hercules": (HERCULES, []),
    "interpreter": (ALCIDES, ["rmmod translator"]),
    "alcides": (ALCIDES, []),
}


def compare(columns: dict[str, Column], runs: int, run: Callable[[str, list[str]], Results]) -> bool:
    samples: dict[str, list[Results]] = {name: [] for name in columns}
    for _ in range(runs):
        for name, column in columns.items():
            samples[name].append(run(*column))

    first = next(iter(samples.values()))[0]
    for name, results in samples.items():
        for result in results:
            if wrong := [row for row in first | result
                         if row not in first or row not in result or first[row][1] != result[row][1]]:
                print(f"{name} has another result, or none, for {', '.join(wrong)}")
                return False

    seconds = [{row: statistics.median(result[row][0] for result in results) for row in first}
               for results in samples.values()]
    print(f"\n{'':18}" + "".join(f"{name:>12}" for name in columns))
    for row in first:
        print(f"{row:18}" + "".join(f"{column[row]:12.2f}" for column in seconds))
    speeds = (statistics.geometric_mean(seconds[0][row] / column[row] for row in first if row != "boot")
              for column in seconds)
    print(f"{'times as fast':18}" + "".join(f"{speed:12.2f}" for speed in speeds), flush=True)
    return True


def run_suite(suite: str, names: list[str], runs: int, folder: Path) -> bool:
    columns = {name: EMULATORS[name] for name in names}
    if suite == "s370":
        columns.pop("qemu", None)
        return compare(columns, runs, lambda emulator, commands: {
            name: s370_programs.run(name, emulator, commands, folder) for name in s370_programs.SOURCES})
    if suite == "cpus":
        columns = {f"NUMCPU {count}": (ALCIDES, [f"NUMCPU {count}"]) for count in (1, 2)}
    linux_workloads.prepare(folder, linux_workloads.PAIRED if suite == "cpus" else linux_workloads.WORKLOADS)
    return compare(columns, runs, lambda emulator, statements: linux_workloads.run(emulator, statements, folder))


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/bench/run", description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--suite", action="append", choices=["linux", "s370", "cpus"])
    parser.add_argument("--emulator", action="append", choices=EMULATORS)
    arguments = parser.parse_args()
    names = arguments.emulator or list(EMULATORS)
    for name in names:
        if not shutil.which(EMULATORS[name][0]):
            parser.error(f"{EMULATORS[name][0]} is not installed; Debian has the peers as "
                         "qemu-system-misc and hercules")
    with tempfile.TemporaryDirectory() as folder:
        agreed = [run_suite(suite, names, arguments.runs, Path(folder))
                  for suite in arguments.suite or ["linux", "s370", "cpus"]]
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
