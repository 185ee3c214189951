"""With ROOTCOUNT_CHECK_BOUNDS, a kernel that leaves an array ends the process."""

import os
import signal
from pathlib import Path

import pytest

PROJECT = Path(__file__).parents[3]
CHECKED = {"ROOTCOUNT_CHECK_BOUNDS": "1"}

_PROPERTIES = """
import networkx as nx, numpy as np, brute, rootcount as rc
from hosts import PERS, BlowUp, Host, assert_table, nonzero
from rootcount.kernels import loading
hosts = [Host.random(n, p, seed=n) for n in (0, 1, 2, 6, 9, 11) for p in (0.2, 0.5, 1)]
for per in PERS:
    for host in hosts:
        assert_table(rc.census(host.graph, 5, per, threads=2), host.census(5, per))
    # Sizes around 64, where sets of bits gain a word.
    for size in (62, 63, 64):
        twins = BlowUp([size, 1, 3], [(0, 0), (0, 1), (1, 2), (2, 2)])
        assert_table(rc.census(twins.host.graph, 5, per), twins.census(5, per))
n = 3000
found = rc.count(nx.cycle_graph(n), "a-b-c", ["a", "c"])
assert nonzero(found) == {(v, (v + step) % n): 1 for v in range(n) for step in (2, -2)}
assert all(target.checked for *_, target in loading._programs)
"""

#: The last of the graph's arcs lies past the array's end, but within memory that can be read.
_TOO_SHORT = """
import dataclasses, networkx as nx, rootcount as rc
from rootcount.run.runner import runner
make = runner.rank
runner.rank = lambda *a: dataclasses.replace(g := make(*a), arcs=g.arcs[:-1])
print(rc.census(nx.complete_graph(5), 4, "arc", threads=2)["a0"].sum())
"""


def test_censuses_are_right_and_within_bounds(start):
    path = os.pathsep.join(filter(None, [str(PROJECT / "tests"), os.environ.get("PYTHONPATH")]))
    process = start("-c", _PROPERTIES, env=os.environ | CHECKED | {"PYTHONPATH": path})
    assert (process.communicate()[1], process.returncode) == ("", 0)


@pytest.mark.slow
def test_the_property_tests_pass_at_order_6(start):
    files = [f"tests/counting/test_{name}.py" for name in ("invariance", "census", "count")]
    process = start("-m", "pytest", "-q", *files, env=os.environ | CHECKED, cwd=PROJECT)
    out, _ = process.communicate()
    assert process.returncode == 0, out


def test_the_check_can_fail(start):
    resource = pytest.importorskip("resource")

    def status(setting):
        return start(
            *("-c", _TOO_SHORT),
            env=os.environ | {"ROOTCOUNT_CHECK_BOUNDS": setting},
            before=lambda: resource.setrlimit(resource.RLIMIT_CORE, (0, 0)),
        ).wait()

    assert status("") == 0
    assert status("1") in (-signal.SIGILL, -signal.SIGTRAP)
