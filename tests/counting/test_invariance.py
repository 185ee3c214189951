"""What must change no count: labels, other components, and threads."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rootcount as rc
from hosts import PERS, Host, assert_table


@st.composite
def hosts(draw):
    n = draw(st.integers(1, 12))
    return Host(n, tuple(pair for pair in combinations(range(n), 2) if draw(st.booleans())))


@pytest.mark.parametrize("per", PERS)
@given(host=hosts(), induced=st.booleans(), data=st.data())
def test_relabelling(per, host, induced, data):
    number = data.draw(st.permutations(range(host.n)))
    renamed = Host(host.n, tuple((number[u], number[v]) for u, v in host.edges))
    moved = rc.census(renamed.graph, 6, per, induced).values
    assert_table(
        rc.census(host.graph, 6, per, induced), moved[number] if per == "vertex" else moved
    )


@pytest.mark.parametrize("per", PERS)
@given(left=hosts(), right=hosts(), induced=st.booleans())
def test_disjoint_union(per, left, right, induced):
    shifted = tuple((u + left.n, v + left.n) for u, v in right.edges)
    union = Host(left.n + right.n, left.edges + shifted)
    apart = np.vstack([rc.census(host.graph, 6, per, induced).values for host in (left, right)])
    expected = apart.sum(axis=0, keepdims=True) if per == "graph" else apart
    assert_table(rc.census(union.graph, 6, per, induced), expected)


@given(host=hosts(), per=st.sampled_from(PERS), threads=st.integers(2, 7))
def test_thread_count(host, per, threads):
    alone = rc.census(host.graph, 6, per, threads=1)
    assert_table(rc.census(host.graph, 6, per, threads=threads), alone.values)


@pytest.mark.parametrize(
    "per", [per if per == "vertex" else pytest.param(per, marks=pytest.mark.slow) for per in PERS]
)
def test_thread_count_with_enough_work_to_share(per):
    graph = Host.of(nx.powerlaw_cluster_graph(1500, 4, 0.7, seed=1)).graph
    alone = rc.census(graph, 6, per, threads=1)
    assert_table(rc.census(graph, 6, per, threads=3), alone.values)
