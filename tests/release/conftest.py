"""What the releases stored, and the calls that their manuals show."""

import shutil
import sys
from importlib.metadata import entry_points
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def stored(tmp_path, monkeypatch):
    """A working folder with copies of the files that the releases wrote."""
    folder = tmp_path / "stored"
    for release in ("0.1.0", "0.2.0", "0.3.0"):
        shutil.copytree(Path(__file__).with_name(release), folder, dirs_exist_ok=True)
    monkeypatch.chdir(folder)
    monkeypatch.delenv("ROOTCOUNT_DEBUG", raising=False)
    return folder


@pytest.fixture
def run(capsys, monkeypatch):
    """Calls what an executable calls, and gives the status, stdout and stderr."""

    def run(line, executable="rootcount"):
        (script,) = entry_points(group="console_scripts", name=executable)
        monkeypatch.setattr(sys, "argv", [executable, *line.split()])
        return script.load()(), *capsys.readouterr()

    return run
