import re
import time

import networkx as nx
import pytest

import rootcount as rc
from hosts import BlowUp
from processes import command, folder, host, save, start  # noqa: F401
from rootcount.run.fill import checkpoint
from rootcount.run.fill.local import Local
from rootcount.system.memory import parse_size


@pytest.fixture(scope="session")
def twins():
    """Large enough for many ranges of anchors, with a census in closed form."""
    return BlowUp([30, 45, 25, 60], [(0, 0), (0, 1), (1, 2), (2, 0), (2, 3)])


@pytest.fixture
def endless(save):  # noqa: F811
    """Arguments for a count that would take years, and in which one anchor takes weeks."""
    graph = nx.gnp_random_graph(400, 0.6, seed=1)
    return ["count", save(graph), "C8", "--induced"]


@pytest.fixture
def until():
    """Waits for a condition, and returns its value."""

    def until(condition, seconds=120):
        deadline = time.monotonic() + seconds
        while not (value := condition()):
            assert time.monotonic() < deadline, "waited in vain"
            time.sleep(0.02)
        return value

    return until


@pytest.fixture
def tasks_run(monkeypatch):
    """Each task that this process runs: its kernels, its ranges and its threads."""
    seen, run = [], Local.run

    def recording(self, task):
        seen.append(task._replace(sums=None, inputs=None))
        run(self, task)

    monkeypatch.setattr(Local, "run", recording)
    return seen


@pytest.fixture
def least_memory():
    """Follows the refusals of `call(memory)`, from one byte up to a size that is accepted."""

    def least_memory(call, memory=1):
        try:
            call(memory)
        except rc.LimitError as refusal:
            needed = parse_size(re.search(r"needs (.*?) of memory", str(refusal))[1])
        else:
            return memory
        assert needed > memory
        return least_memory(call, needed)

    return least_memory


class KilledError(Exception):
    pass


@pytest.fixture
def killed_after(monkeypatch):
    """Calls a function that fails once it has saved some ranges."""
    monkeypatch.setattr(checkpoint, "_PAUSE_SECONDS", 0)
    monkeypatch.setattr(checkpoint, "_PATIENCE", 0)

    def killed_after(ranges, call):
        run, saved = Local.run, []

        def failing(self, task):
            def grown(*arguments):
                task.grown(*arguments)
                saved.append(None)
                if len(saved) >= ranges:
                    raise KilledError

            run(self, task._replace(grown=grown))

        with monkeypatch.context() as patch:
            patch.setattr(Local, "run", failing)
            with pytest.raises(KilledError):
                call()

    return killed_after
