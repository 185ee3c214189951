"""However a loop is emitted, it gives the same counts."""

import random

import pytest

import brute
import rootcount as rc
from hosts import Host, assert_table, nonzero
from rootcount.kernels import building, loading
from rootcount.kernels.access import keyed
from rootcount.kernels.contract.frame import DENSE_WIDTHS, MATRIX
from rootcount.kernels.emit import bodies, sweeps
from rootcount.kernels.emit import kernel as emit
from rootcount.kernels.loops import gates, ir
from rootcount.patterns.small import Small
from rootcount.plan import planner
from rootcount.plan.nests.nest import Domain, Space
from rootcount.plan.query import Query
from rootcount.run.memory import workspace
from rootcount.run.prepare import target

#: Sparse enough for empty loops and edges without triangles; and dense, with rows of two strips.
HOSTS = [Host.random(16, 0.22, 3), Host.random(14, 0.92, 4)]
slow = pytest.mark.slow

VARIANTS = {
    "no sweeps": (sweeps.Sweeps, "applies", lambda self, each: False),
    "always matrices": (emit, "_DENSE", 0),
    "never matrices": (emit, "_DENSE", 1 << 20),
    "no sifting": (bodies, "is_sifted", lambda loop: False),
    "always sifting": (bodies, "is_sifted", lambda loop: bool(loop.checks)),
    "one round": (building, "_rounds", lambda stage: [list(stage)]),
    "no gates": (gates, "_FEWEST", 1 << 20),
}


@pytest.fixture(autouse=True)
def _whole_runs(monkeypatch):
    monkeypatch.setattr("rootcount.run.whole.count_tiny", lambda *arguments: None)
    monkeypatch.setattr("rootcount.run.prepare.work.is_tiny_work", lambda *arguments: False)


def checked_census(order, per):
    """Returns the fingerprints of the code that ran."""
    for host in HOSTS:
        assert_table(rc.census(host.graph, order, per), host.census(order, per))
    assert {target.dense for *_, target in loading._programs} == {False, True}
    return {program.fingerprint for program in loading._programs.values()}


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize(
    ("order", "per"), [(5, "vertex"), *(pytest.param(6, p, marks=slow) for p in ("vertex", "arc"))]
)
def test_a_variant_changes_the_code_and_no_count(variant, order, per, replan):
    usual = checked_census(order, per)
    replan(*VARIANTS[variant])
    assert checked_census(order, per) != usual


@pytest.mark.parametrize("width", [1, 8, MATRIX])
@pytest.mark.parametrize(
    ("order", "per"), [(5, "arc"), *(pytest.param(6, p, marks=slow) for p in ("vertex", "arc"))]
)
def test_mirrors_stay_within_bounds(order, per, width, replan, monkeypatch):
    monkeypatch.setenv("ROOTCOUNT_CHECK_BOUNDS", "1")
    monkeypatch.setattr(target, "WIDTHS", (width,))
    replan(emit, "_DENSE", 0)
    checked_census(order, per)


@pytest.mark.parametrize("at_once", [1, 1 << 20])
def test_either_way_to_clear_a_table(at_once, replan):
    replan(keyed, "_CLEARED_AT_ONCE", at_once)
    ring = rc.Pattern(6, [(v, (v + 1) % 6) for v in range(6)], roots=(0,))
    for host in HOSTS:
        assert_table(rc.count(host.graph, ring), brute.census(*host, [ring], "vertex"))


@pytest.mark.parametrize("width", DENSE_WIDTHS)
def test_a_view_keeps_nothing_of_another_stage_or_anchor(width, monkeypatch):
    """Three stages read one view: its bits, its lists alone, and its bits again.

    Threads take anchors in any order, so each stage may end on another one.
    """
    bind, rng = workspace.Workspace.bind, random.Random(0)

    def shuffled(*arguments):
        run = bind(*arguments)
        return lambda some: [run(range(a, a + 1)) for a in rng.sample(some, len(some))]

    monkeypatch.setattr(workspace.Workspace, "bind", shuffled)
    monkeypatch.setattr(target, "WIDTHS", (width,))
    tailed = [(0, 2), (0, 3), (0, 4), (1, 2), (1, 3), (1, 4), (2, 3), (2, 5), (5, 6)]
    house = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 4), (3, 4)]
    asked = [(7, tailed, (6,)), (7, tailed, (1,)), (5, house, (2,))]
    host, patterns = Host.random(10, 0.6, 5), [rc.Pattern(n, e, roots=r) for n, e, r in asked]
    copies = [brute.copies(*host, *pattern) for pattern in asked]
    expected = [[found.get((v,), 0) for found in copies] for v in range(10)]
    for _ in range(10):
        assert_table(rc.count(host.graph, dict(zip("abc", patterns, strict=True))), expected)


def test_deferred_roots():
    """A 5-cycle in which one vertex has a twin, at a vertex that lies opposite the twins."""
    pattern = rc.Pattern(6, [(0, 2), (0, 3), (0, 4), (1, 2), (1, 3), (1, 5), (4, 5)], roots=(4,))
    assert "deferred" in str(planner.plan(Query((Small.of(6, pattern.edges, pattern.roots),))))
    for host in HOSTS:
        expected = brute.copies(*host, 6, pattern.edges, pattern.roots)
        assert nonzero(rc.count(host.graph, pattern)) == expected


def test_a_turn_is_left_out_only_for_its_own_empty_loop():
    nodes = ir.Nodes()

    def loop(parent, domain):
        return nodes.loop(parent, domain, None, (), (), (), None, ())

    outer = loop(nodes.anchor, Domain(Space.NEAR))
    inner = loop(outer, Domain(Space.ALL, (1,)))
    of_one_turn = nodes.make(ir.Sum, outer, (nodes.one,), inner)
    of_all_turns = nodes.sum(outer, of_one_turn)
    assert ir.adds_nothing_without(inner, of_all_turns)
    assert not ir.adds_nothing_without(
        inner, nodes.make(ir.Sum, nodes.anchor, (of_all_turns,), outer)
    )
    assert not ir.adds_nothing_without(inner, nodes.table(nodes.anchor, outer, of_one_turn))
