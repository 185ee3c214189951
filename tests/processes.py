"""Fixtures for tests that start processes, in a folder of their own."""

import signal
import subprocess
import sys

import numpy as np
import pytest

from hosts import Host


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ROOTCOUNT_DEBUG", raising=False)
    return tmp_path


@pytest.fixture(scope="session")
def host():
    """Small enough for brute force."""
    return Host.random(13, 0.5, seed=1)


@pytest.fixture
def save(folder):
    """Writes a graph or a `Host` as an edge list, and returns the file's name."""

    def save(graph, name="graph.txt"):
        np.savetxt(folder / name, np.array(list(graph.edges)), "%d")
        return name

    return save


@pytest.fixture
def start():
    """Starts Python with some arguments, and makes sure that it ends with the test."""
    started = []

    def start(*arguments, before=lambda: None, **options):
        def prepare():
            # A shell starts background jobs, such as this test run, with SIGINT ignored.
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            before()

        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
        command = [sys.executable, *map(str, arguments)]
        started.append(subprocess.Popen(command, preexec_fn=prepare, **options))
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def command(start):
    return lambda *arguments, **options: start("-m", "rootcount.cli", *arguments, **options)
