import os
import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from rootcount.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def table(self):
        assert self.status == 0, self.err
        return [line.split(",") for line in self.out.splitlines()]

    def refused(self, *causes, status=2):
        """Whether the command failed with one line that names each cause, and no output."""
        assert (self.status, self.out) == (status, ""), self.err
        (line,) = (
            line for line in self.err.splitlines() if not line.startswith("rootcount: read ")
        )
        return all(cause in line for cause in ("rootcount: error: ", *causes))

    @property
    def choices(self):
        """The options that a question offers, each as it would be pasted."""
        assert (self.status, self.out) == (2, ""), self.err
        return [line[2:].split("    ")[0] for line in self.err.splitlines() if line[:3] == "  -"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """An empty working folder, but for `paw.txt`: a triangle a, b, c with the tail c-d."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ROOTCOUNT_DEBUG", raising=False)
    (tmp_path / "paw.txt").write_text("a b\nb c\nc a\nc d\n")
    return tmp_path


@pytest.fixture
def run(capsys):
    """Runs a command in this process. A string is split at spaces."""

    def run(command, *more):
        status = main([*command.split(), *map(str, more)])
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture
def start():
    """Starts an installed executable, and makes sure that it ends with the test."""
    started = []

    def start(command, unbuffered=False, **options):
        name, *arguments = command.split()
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        environment = os.environ | {"PYTHONUNBUFFERED": "1" if unbuffered else ""}
        executable = Path(sys.executable).with_name(name)
        started.append(subprocess.Popen([executable, *arguments], env=environment, **options))
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def on_terminal(run, monkeypatch):
    def on_terminal(*command):
        monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
        done = run(*command)
        assert done.status == 0, done.err
        return re.sub(r"\x1b\[[0-9]m", "", done.out)

    return on_terminal
