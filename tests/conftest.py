"""Fixtures for all tests, and the collection of self-checking assembly programs."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

import pytest

from support.machine import EMULATOR, Machine, Start
from support.network import enter_namespace, leave_namespace
from support.self_check import ProgramFile


def pytest_collect_file(parent: pytest.Collector, file_path: Path) -> pytest.Collector | None:
    if not file_path.name.endswith("_test.s"):
        return None
    collector: pytest.Collector = ProgramFile.from_parent(parent, path=file_path)
    return collector


@pytest.fixture
def start(tmp_path: Path) -> Iterator[Start]:
    """Starts machines in tmp_path, and ends them with the test."""
    with contextlib.ExitStack() as machines:

        def start_machine(configuration: str, emulator: str = EMULATOR) -> Machine:
            return machines.enter_context(Machine(configuration, tmp_path, emulator))

        yield start_machine


@pytest.fixture
def network() -> Iterator[None]:
    """A new network namespace, which has only its loopback interface."""
    before = enter_namespace()
    yield
    leave_namespace(before)
