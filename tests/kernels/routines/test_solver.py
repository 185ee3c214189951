"""The solve gives what Python's integers give, for arbitrary tables and recipes."""

import random
from dataclasses import replace
from math import prod

import numpy as np
import pytest

import rootcount as rc
from hosts import Host, assert_table
from rootcount.kernels.contract.encoding import encode
from rootcount.kernels.contract.frame import Target
from rootcount.kernels.loading import program
from rootcount.patterns import catalogue
from rootcount.patterns.counting import INDUCED
from rootcount.patterns.small import Small
from rootcount.plan import recipe as recipes
from rootcount.plan.planner import plan
from rootcount.plan.query import Query
from rootcount.plan.recipe import Operand, Polynomial, recipe
from rootcount.plan.strategy import USUAL
from rootcount.plan.tables import Kind, Table
from rootcount.run.fill.threads import Threads
from rootcount.run.memory import pages
from rootcount.run.memory.store import Store
from rootcount.run.solve import solver as solve

TABLES = (*(Table(Kind.ARC, lanes, 2) for lanes in (1, 2, 7)), Table(Kind.EDGE, 3, 2))
PLACES, HEIGHT = [(0, 1), (1, 0)], 50
OPERANDS = [
    Operand(number, lane, at)
    for number, table in enumerate(TABLES)
    for lane in range(table.lanes)
    for at in PLACES
]


def arbitrary(rng, columns):
    """Polynomials in most of the operands, and columns that are sums of those."""
    operands, copies = rng.sample(OPERANDS, 20), []
    for operand in operands:
        divisor = rng.choice([1, 2, 6, 24])
        monomials = [[operand], *(rng.sample(operands, rng.randrange(3)) for _ in range(3))]
        copies.append(Polynomial([(m, divisor * rng.randint(1, 3)) for m in monomials], divisor))
    sizes = [len(copies), *(rng.randint(1, len(copies)) for _ in range(columns - 1))]
    return copies, [[(i, rng.randint(1, 2)) for i in rng.sample(range(20), n)] for n in sizes]


def solved(target, copies, columns, values, indices, heavy=None):
    made = recipe(copies, columns)
    compiled = replace(
        program(Query((Small.of(2, [(0, 1)], [0]),)), USUAL, target),
        tables=TABLES,
        recipe=encode(made, TABLES, target, target.bits),
        narrow_recipe=encode(made, TABLES, target, 64) if target.bits > 64 else None,
    )
    store, rows = Store(None), len(indices[PLACES[0]])
    for number, table in enumerate(TABLES):
        words = np.zeros((HEIGHT, table.lanes, compiled.cell_of(number) // 4), np.uint32)
        words[:, :, 0] = values[number] << (table.kind is Kind.EDGE)
        store.hold({number: words})
    solver = solve.Solver(compiled, rows)
    with Threads(2) as threads:
        solver.solve(range(rows), store, lambda table, at: indices[at], threads, heavy)
    return solver.result().table


@pytest.mark.parametrize(("bits", "edge_bits"), [(32, 32), (64, 32), (64, 64), (128, 32)])
@pytest.mark.parametrize("columns", [1, 5, 40])  # too few to gather into, and enough
@pytest.mark.parametrize("rows", [1, 17, 80, 1203])
def test_any_recipe_on_any_number_of_rows(bits, edge_bits, columns, rows, monkeypatch):
    monkeypatch.setattr(solve, "OWN_CELLS", 4000)
    monkeypatch.setattr("rootcount.run.memory.shares.OWN_CELLS", 4000)
    copies, sums = arbitrary(random.Random(rows + columns), columns)
    rng = np.random.default_rng(rows)
    values = [rng.integers(100, size=(HEIGHT, table.lanes)) for table in TABLES]
    indices = {at: rng.integers(HEIGHT, size=rows) for at in PLACES}

    def evaluated(polynomial):
        total = sum(
            coefficient * prod(values[table][indices[at], lane] for table, lane, at in monomial)
            for monomial, coefficient in polynomial.monomials
        )
        return total // polynomial.divisor

    expected = np.transpose([sum(c * evaluated(copies[i]) for i, c in own) for own in sums])
    target = Target(bits, edge_bits, (1,), dense=False, checked=False)
    for heavy in [None, np.arange(0, rows, 7), np.arange(0)] if bits > 64 else [None]:
        assert np.array_equal(solved(target, copies, sums, values, indices, heavy), expected)


@pytest.mark.parametrize("row", [0, 85, 99])  # in a vector, and in the remainder
def test_a_negative_count_is_a_fault_in_any_row(row):
    values = [np.eye(HEIGHT, table.lanes, dtype=int) for table in TABLES]
    indices = dict.fromkeys(PLACES, (np.arange(100) != row).astype(int))
    copies = [Polynomial([([OPERANDS[0]], -1)], 1)]
    with pytest.raises(ArithmeticError, match="failed its own check"):
        solved(
            Target(32, 32, (1,), dense=False, checked=False), copies, [[(0, 1)]], values, indices
        )


def test_adding_once_shortens_the_recipe_and_changes_no_count(replan):
    patterns = tuple(Small.of(p.order, p.edges, p.roots) for p in catalogue.columns(4, "edge"))
    host = Host.random(10, 0.5, 1)

    def addends():
        assert_table(rc.census(host.graph, 4, "edge", True), host.census(4, "edge", induced=True))
        made = plan(Query(patterns, INDUCED, per_edge=True)).recipe
        return sum(len(total.addends) for total in made.totals)

    shortened = addends()
    replan(recipes, "_always_together", lambda columns: [])
    assert shortened < addends()


@pytest.mark.parametrize("allocate", [pages.reused, pages.returned, pages.sparse])
def test_spans_are_zero_aligned_and_apart(allocate):
    spans = pages.zeros([3, 0, 3 << 20, 9 << 20, 100], allocate)
    for span in spans:
        own = span.array(np.uint8, span.size)
        assert span.address % 64 == 0
        assert not own.any()
        own[:] = 1
