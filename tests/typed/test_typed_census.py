"""Every column of the typed census against brute force."""

import networkx as nx
import numpy as np
import pytest

import brute_values
import rootcount as rc
from hosts import assert_table
from marked import Marked

pytestmark = pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")

CASES = [
    (3, False, "XYZ", ""),
    (3, False, "XY", "st"),
    (3, True, "XY", ""),
    *(
        pytest.param(*case, marks=pytest.mark.slow)
        for case in [
            (3, False, "", "stu"),
            (3, True, "", "st"),
            (3, True, "XY", "st"),
            (4, False, "XYZ", ""),
            (4, False, "", "st"),
            (4, False, "XY", "st"),
            (4, True, "X", "s"),
        ]
    ),
]


def expected(host, names, per, induced):
    return brute_values.table(host.n, host.facts, names, per, induced)


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("per", ["vertex", pytest.param("graph", marks=pytest.mark.slow)])
@pytest.mark.parametrize(("order", "directed", "vertex_types", "edge_types"), CASES)
def test_every_column(order, directed, vertex_types, edge_types, per, induced):
    host = Marked.random(10, 0.6, directed, vertex_types, edge_types, seed=order)
    counts = rc.census(host.graph, order, per, induced, typed=True)
    assert max(pattern.order for pattern in counts.patterns) == order
    assert_table(counts, expected(host, counts.columns, per, induced))


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("directed", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_an_edge_without_a_type_is_in_no_copy_but_can_spoil_one(directed, induced):
    host = Marked.random(10, 0.7, directed, "", "stu", seed=2)
    facts = [(*fact[:-1], None) if fact[-1] == "u" else fact for fact in host.facts]
    source = (nx.DiGraph if directed else nx.Graph)()
    source.add_nodes_from(range(host.n))
    source.add_weighted_edges_from((u, v, {"s": 1, "t": -1, None: 0}[k]) for _, u, v, k in facts)
    kinds = {1: "+", -1: "-", 0: None}
    facts = [(facts[0][0], u, v, kinds[w]) for u, v, w in source.edges(data="weight")]
    counts = rc.census(rc.read(source, signs=True, directed=directed), induced=induced, typed=True)
    assert_table(counts, expected(host._replace(facts=facts), counts.columns, "vertex", induced))


@pytest.mark.parametrize(("order", "directed", "vertex_types", "edge_types"), CASES)
def test_a_skeletons_columns_add_up_to_its_own(order, directed, vertex_types, edge_types):
    host = Marked.random(30, 0.3, directed, vertex_types, edge_types, seed=1)
    one_each = {fact[:-1]: fact for fact in host.facts}
    graph = host._replace(facts=tuple(one_each.values())).graph
    typed = rc.census(graph, order, induced=True, typed=True)
    plain = rc.census(graph, order, induced=True, directed=False)
    sums = [
        typed.values[:, [each.edges == skeleton.edges for each in typed.patterns]].sum(axis=1)
        for skeleton in plain.patterns
    ]
    assert plain.values.any(axis=0).all()
    assert_table(plain, np.transpose(sums))


@pytest.mark.parametrize("induced", [False, True])
def test_named_columns_and_count_agree_with_the_census(induced):
    host = Marked.random(10, 0.6, False, "XY", "", seed=4)
    names = ["a:Y-b:X a-c:Y", "a:X-b:X-c:Y-a", "a:X-b:Q"]
    counts = rc.census(host.graph, induced=induced, columns=[*names, "c:X-b:Y-a:X-c"])
    assert list(counts.columns) == names
    assert_table(counts, expected(host, names, "vertex", induced))
    assert_table(rc.count(host.graph, {name: name for name in names}, "a", induced), counts.values)
    assert rc.census(host.graph, columns=names[0]).columns == (names[0],)


@pytest.mark.parametrize("per", ["vertex", "graph"])
def test_a_collection_has_the_types_of_all_its_graphs(per):
    kinds = enumerate(["XY", "X", "ZY"])
    hosts = [Marked.random(7, 0.7, False, types, seed=seed) for seed, types in kinds]
    graphs = rc.read([host.networkx for host in hosts], **hosts[0].options)
    counts = rc.census(graphs, per=per, typed=True)
    assert "a:X-b:Z" in counts.columns
    assert_table(counts, np.vstack([expected(host, counts.columns, per, False) for host in hosts]))
