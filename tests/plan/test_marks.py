"""The rules for arrows and types change the work, and no count."""

import pytest

import rootcount as rc
from hosts import assert_table, nonzero
from marked import LETTERS, Digraph, Marked, Shape
from rootcount.kernels.emit import tally
from rootcount.patterns.counting import PLAIN, Counting
from rootcount.plan import planner
from rootcount.plan.terms import visits
from rootcount.queries import request
from rootcount.queries.question import ask_count
from rootcount.run.prepare import strategy
from rootcount.run.prepare.given import usable_part

HOST = Marked.random(11, 0.8, True, "XXYZ", "st", seed=3)
SHAPES = [
    Shape.of(words)
    for words in ("0:X 0>1 1>2 2>3 3>0 4-0 4-2", "0:X 1:Y 2:X 0-1:s 1>2 2-0", "0>1:t 1>2:t 2>0:t")
]


def assert_counts(induced=False):
    found = 0
    for shape in SHAPES:
        for roots in ((), (1,), (0, 1), (0, 2)):
            counts = rc.count(HOST.graph, shape.text, [LETTERS[r] for r in roots], induced)
            assert nonzero(counts) == HOST.copies(shape, roots, induced)
            found += bool(nonzero(counts))
    assert found


def test_ending_at_a_zero_weight(replan):
    asked = ask_count(SHAPES[0].text, None, PLAIN).query
    before = str(planner.plan(asked))
    assert_counts()
    replan(planner, "guarded", lambda step, placements: step)
    assert str(planner.plan(asked)) != before
    assert_counts()


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("direct", [False, True])
def test_either_nest(direct, induced, replan):
    replan(visits, "is_direct", lambda query, pattern: direct)
    assert_counts(induced)


@pytest.mark.parametrize("induced", [False, True])
def test_dropping_what_cannot_be_used(induced, monkeypatch):
    usable = usable_part(HOST.graph, ask_count(SHAPES[1].text, None, Counting(induced)).query)
    assert 0 < usable.m < HOST.graph.m
    monkeypatch.setattr(request, "usable_part", lambda graph, asked: graph)
    assert_counts(induced)


@pytest.mark.parametrize(
    "without",
    [
        (tally.Tally, "_applies", lambda self, node: False),
        (strategy, "states_for", lambda graph, query: None),
    ],
    ids=["tally", "states"],
)
def test_a_census_without(without, replan):
    replan(*without)
    host = Digraph.random(10, 0.6, 0.3, seed=1)
    assert_table(rc.census(host.graph, 3, induced=True), host.census(3, "vertex", induced=True))
