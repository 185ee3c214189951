"""No rule of the planner changes a count, and neither does any choice that it makes."""

import random

import networkx as nx
import pytest

import brute
import rootcount as rc
from hosts import Host, assert_table, nonzero
from rootcount.patterns.catalogue import columns
from rootcount.patterns.small import Small
from rootcount.plan import planner
from rootcount.plan.nests import anchoring, constraints, costs, shapes
from rootcount.plan.query import Query

HOSTS = [Host.random(12, 0.3, 1), Host.random(10, 0.75, 2)]


def planned(order, per):
    patterns = tuple(Small.of(p.order, p.edges, p.roots) for p in columns(order, per))
    found = planner.plan(Query(patterns))
    requests = [nest.requests for stage in found.stages for job in stage for nest in job.nests]
    return str(found), requests


def assert_census(order, per):
    for host in HOSTS:
        assert_table(rc.census(host.graph, order, per), host.census(order, per))


def any_equivalent(moves, design, placement):
    return placement


def no_twins_pooled(shape):
    return [(shape.detour,) if shape.detour else ()]


WITHOUT = {
    "skip small neighbourhoods": (constraints.Constraints, "least", lambda self, domain: 0),
    "pool twins": (shapes, "_pool_choices", no_twins_pooled),
    "chain adjacent twins": (shapes, "_chain_choices", lambda shape: [()]),
    "popcount": (shapes, "_idle_choices", lambda shape, groups, touched: [0]),
    "read off the outermost loop": (anchoring, "_outermost", any_equivalent),
}


@pytest.mark.parametrize("rule", WITHOUT)
def test_a_rule_changes_the_plan_and_no_count(rule, replan):
    before = planned(5, "vertex")
    replan(*WITHOUT[rule])
    assert planned(5, "vertex") != before
    assert_census(5, "vertex")


@pytest.mark.parametrize("per", ["graph", "vertex", "arc"])
def test_folding_saves_lanes_and_changes_no_count(per, replan):
    rings = (p for p in columns(6, per) if p.order == len(p.edges) == 6)
    pattern = next(p for p in rings if nx.is_regular(nx.Graph(p.edges)))
    query = Query((Small.of(pattern.order, pattern.edges, pattern.roots),))
    folded = planner.plan(query)
    replan(planner, "_folded", lambda *arguments: {})
    lanes = [sum(table.lanes for table in p.tables) for p in (folded, planner.plan(query))]
    assert lanes[0] < lanes[1]
    for host in HOSTS:
        counts = rc.census(host.graph, per=per, columns=[pattern.name])
        assert_table(counts, brute.census(*host, [pattern], per))


def scramble(replan, seed):
    """Make the planner take an arbitrary orbit and symmetry breaking, under arbitrary costs."""
    rng = random.Random(seed)
    orbits, breakings = anchoring._orbits, shapes.breakings
    replan(anchoring, "_orbits", lambda atom: [rng.choice(orbits(atom))])

    def one_breaking(shape, touched):
        choices = list(breakings(shape, touched))
        # A pool may leave no nest, so one breaking without pooled twins always follows.
        return [rng.choice(choices), next(b for b in choices if sum(b.pools) == shape.detour)]

    replan(shapes, "breakings", one_breaking)
    for name in ("ENTER", "VISIT", "EXTRACT", "BLOCK", "COUNT", "SCATTER", "LOOKUP", "INDEX"):
        replan(costs, name, 10 ** rng.uniform(-1, 2))


slow = pytest.mark.slow


@pytest.mark.parametrize(
    ("order", "per", "seed"),
    [
        *((5, per, seed) for seed, per in enumerate(["vertex", "arc", "graph", "vertex"])),
        *(pytest.param(6, ["vertex", "arc"][seed % 2], seed, marks=slow) for seed in range(6)),
    ],
)
def test_any_nest_gives_the_same_census(order, per, seed, replan):
    before = planned(5, per)
    scramble(replan, seed)
    assert planned(5, per) != before
    assert_census(order, per)


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(s, marks=slow) for s in range(2, 40))])
def test_any_nest_gives_the_same_count_at_a_tuple(seed, replan):
    scramble(replan, seed)
    rng = random.Random(seed)
    pattern = Host.random(6, 0.6, seed)
    roots = tuple(rng.sample(range(6), rng.choice([2, 3])))
    for host in HOSTS:
        found = rc.count(host.graph, rc.Pattern(*pattern, roots=roots))
        assert nonzero(found) == brute.copies(*host, *pattern, roots)


def test_a_cheap_first_nest_does_not_end_the_search():
    """A triangle at a vertex needs only the lengths of rows, and no visit to its third vertex."""
    triangle = Small.of(3, [(0, 1), (0, 2), (1, 2)], roots=[0])
    ((job,),) = planner.plan(Query((triangle,))).stages
    ((step, requests),) = job.nests
    (outer,) = step.parts
    assert {request.placement.roots for request in requests} == {(0,), (outer.step.vertex,)}
