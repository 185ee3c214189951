"""The algebra beside the engine, on graphs too large for brute force."""

import networkx as nx
import numpy as np
import pytest

import rootcount as rc
from hosts import Host, nonzero
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import canonical

GRAPH = Host.of(nx.powerlaw_cluster_graph(60, 5, 0.9, seed=1)).graph


def form(pattern):
    return canonical(Small.of(pattern.order, pattern.edges, pattern.roots))


@pytest.mark.parametrize("per", ["vertex", "arc"])
def test_the_named_formulas_are_the_census_from_order_3_to_5(per):
    census = rc.census(GRAPH, order=5, per=per)
    printed = rc.algebra.evaluate(GRAPH, [x for x in rc.algebra.names(per) if x != "K6"], per)
    ours = {form(pattern): printed[pattern.name] for pattern in printed.patterns}
    theirs = {form(pattern): pattern.name for pattern in census.patterns if pattern.order > 2}
    assert ours.keys() == theirs.keys()
    for key, name in theirs.items():
        assert census[name].any()
        assert np.array_equal(ours[key], census[name]), name


@pytest.mark.parametrize(("name", "per"), [("X137", "arc"), ("X213", "vertex"), ("F29", "graph")])
def test_the_engine_counts_the_pattern_of_a_name(name, per):
    counted = nonzero(rc.count(GRAPH, rc.algebra.pattern(name, per)))
    assert counted
    assert nonzero(rc.algebra.evaluate(GRAPH, name, per)) == counted


def test_the_result_of_an_operation_is_what_the_engine_gives_for_its_pattern():
    b = rc.connection_matrix(GRAPH, "a-b-c", rows="a,b", cols="b,c")
    assert not (b.matrix != rc.algebra.non_backtracking(GRAPH)).nnz
    for k in (b.T, b.vectorise(), b.reroot("c", "a,a"), b @ b, (b @ b) * (b @ b).T):
        rows, cols = ([k.pattern.vertices[v] for v in side] for side in (k.row_roots, k.col_roots))
        direct = rc.connection_matrix(GRAPH, k.pattern, rows=rows, cols=cols)
        assert (k.pattern, k.rows, k.cols) == (direct.pattern, direct.rows, direct.cols)
        assert k.matrix.nnz
        assert not (k.matrix != direct.matrix).nnz
