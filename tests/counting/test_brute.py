"""The oracle itself, against closed forms and against the definition of a copy."""

from collections import Counter
from itertools import combinations, permutations
from math import comb

import networkx as nx
import pytest

import brute
from hosts import PERS, BlowUp
from rootcount.patterns.catalogue import columns

HOST = list(nx.gnp_random_graph(7, 0.6, seed=1).edges)


def test_cycles_of_the_petersen_graph():
    edges = list(nx.petersen_graph().edges)
    found = [brute.copies(10, edges, k, nx.cycle_graph(k).edges) for k in range(4, 9)]
    assert found == [{}, {(): 12}, {(): 10}, {}, {(): 15}]


def test_lone_vertices_and_repeated_roots():
    assert brute.copies(6, [], 3, []) == {(): comb(6, 3)}
    assert brute.copies(3, [(0, 1)], 2, [(0, 1)], [0, 0]) == {(0, 0): 1, (1, 1): 1}


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("roots", [(), (0,), (3, 1), (0, 2, 3)])
@pytest.mark.parametrize("pattern", [[(0, 1), (1, 2), (2, 3)], [(0, 1), (1, 2)]])
def test_copies_are_distinct_subgraphs(pattern, roots, induced):
    host = set(map(frozenset, HOST))
    subgraphs = set()
    for image in permutations(range(7), 4):
        edges = frozenset(frozenset((image[u], image[v])) for u, v in pattern)
        present = host & set(map(frozenset, combinations(image, 2)))
        if edges == present if induced else edges <= present:
            subgraphs.add((tuple(image[r] for r in roots), frozenset(image), edges))
    assert subgraphs
    expected = Counter(key for key, _, _ in subgraphs)
    assert brute.copies(7, HOST, 4, pattern, roots, induced) == expected


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("per", ["vertex", "arc", "graph"])
def test_the_census_agrees_with_single_patterns(per, induced):
    arcs = [arc for u, v in HOST for arc in ((u, v), (v, u))]
    rows = {"vertex": [(v,) for v in range(7)], "arc": arcs, "graph": [()]}[per]
    patterns = columns(6, per)[::5]
    table = brute.census(7, HOST, patterns, per, induced)
    for pattern, found in zip(patterns, table.T.tolist(), strict=True):
        copies = brute.copies(7, HOST, pattern.order, pattern.edges, pattern.roots, induced)
        assert found == [copies.get(row, 0) for row in rows]


def test_an_edge_lies_in_one_orbit_of_each_copy():
    by_edge = brute.census(7, HOST, columns(6, "edge"), "edge")
    graphs = columns(6, "graph")[1:]
    totals = brute.census(7, HOST, graphs, "graph")[0]
    assert by_edge.sum() == totals @ [len(graph.edges) for graph in graphs]


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("per", PERS)
def test_the_closed_form_for_blow_ups(per, induced):
    small = BlowUp([3, 2, 3, 1], [(0, 0), (0, 1), (1, 2), (2, 3), (0, 3), (1, 3)])
    assert (small.census(6, per, induced) == small.host.census(6, per, induced)).all()
