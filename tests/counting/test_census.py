"""Every column of every census against brute force."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import rootcount as rc
from hosts import PERS, Host, assert_table
from rootcount.patterns.catalogue import columns


def with_hubs(n, hubs, density, seed):
    graph = nx.gnp_random_graph(n, density, seed=seed)
    graph.add_edges_from((hub, v) for hub in range(hubs) for v in range(2 * hub + 1, n))
    return Host.of(graph, seed)


HOSTS = {
    **{f"random-{p}": Host.random(11, p / 100, seed=p) for p in (15, 30, 45, 60, 75, 92)},
    "one-hub": with_hubs(12, 1, 0.2, seed=1),
    "three-hubs": with_hubs(12, 3, 0.2, seed=2),
    # Every degree ties in these, so only the index decides the ranks.
    "petersen": Host.of(nx.petersen_graph()),
    "5-regular": Host.of(nx.random_regular_graph(5, 10, seed=3)),
    "7-regular": Host.of(nx.random_regular_graph(7, 10, seed=4)),
    "complete": Host.of(nx.complete_graph(8)),
    "bipartite": Host.of(nx.complete_bipartite_graph(5, 5)),
}
TINY = {
    "no-vertex": Host(0, ()),
    "one-vertex": Host(1, ()),
    "no-edge": Host(3, ()),
    "one-edge": Host(2, ((1, 0),)),
    "triangle": Host(3, ((0, 1), (2, 1), (0, 2))),
    "edge-and-isolated": Host(7, ((5, 2),)),
}
every_kind = pytest.mark.parametrize(
    ("per", "induced"), [(per, induced) for per in PERS for induced in (False, True)]
)


@every_kind
@pytest.mark.parametrize("name", [*HOSTS, *TINY])
def test_order_6(name, per, induced):
    host = (HOSTS | TINY)[name]
    counts = rc.census(host.graph, order=6, per=per, induced=induced)
    assert_table(counts, host.census(6, per, induced))
    assert counts.rows == host.rows(per)
    assert counts.values.dtype == np.int64


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.usefixtures("unoptimised")
def test_every_column_is_non_zero_somewhere(induced):
    # Each connected graph on six vertices has an induced copy of itself.
    graphs = [Host(6, pattern.edges) for pattern in columns(6, "graph") if pattern.order == 6]
    # Host by host, since brute force keeps the maps of the last few.
    tables = [{per: host.census(6, per, induced) for per in PERS} for host in graphs]
    for per in PERS:
        expected = np.vstack([each[per] for each in tables])
        assert expected.any(axis=0).all()
        assert_table(rc.census([host.graph for host in graphs], 6, per, induced), expected)


@every_kind
@pytest.mark.parametrize("order", [3, 4, 5])
def test_lower_orders(order, per, induced):
    for name in ("random-30", "random-75", "three-hubs", "5-regular"):
        counts = rc.census(HOSTS[name].graph, order, per, induced)
        assert_table(counts, HOSTS[name].census(order, per, induced))
        assert counts.patterns == columns(order, per)
        assert counts.induced is induced


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_order_6_on_more_graphs(seed):
    host = with_hubs(12 + seed % 3, seed % 4, 0.1 + seed / 35, seed)
    for induced in (False, True):
        for per in PERS:
            assert_table(rc.census(host.graph, 6, per, induced), host.census(6, per, induced))


def test_the_default_is_order_5_per_vertex_and_not_induced():
    host = HOSTS["random-45"]
    assert_table(rc.census(host.graph), host.census(5, "vertex"))


@pytest.mark.parametrize(
    ("per", "induced", "names"),
    [
        ("vertex", False, ["o3", "o14"]),
        ("vertex", False, ["o479", "o0", "o34"]),
        ("vertex", True, ["o1", "o8", "o470"]),
        ("edge", False, ["e5", "e100"]),
        ("edge", True, ["e0", "e60"]),
        ("arc", False, ["a112", "a7"]),
        ("graph", True, ["g5", "g0"]),
    ],
)
def test_chosen_columns_come_in_the_order_given(per, induced, names):
    host = HOSTS["random-75"]
    counts = rc.census(host.graph, 6, per, induced, columns=names)
    assert [pattern.name for pattern in counts.patterns] == names
    expected = host.census(6, per, induced)[:, [int(name[1:]) for name in names]]
    assert_table(counts, expected)
    assert counts[names[1]].tolist() == expected[:, 1].tolist()


@pytest.mark.parametrize("place", [0, 2, 3])
def test_an_isolated_vertex_keeps_its_row_wherever_it_is(place):
    corners = [v for v in range(4) if v != place]
    counts = rc.census(Host(4, tuple(combinations(corners, 2))).graph, order=3)
    assert counts.values.tolist() == [[0] * 4 if v == place else [2, 2, 1, 1] for v in range(4)]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"order": 2}, "order"),
        ({"order": 8}, "order"),
        ({"order": "5"}, "order"),
        ({"per": "node"}, "node"),
        ({"columns": ["o4786"]}, "o4786"),
        ({"columns": ["triangles"]}, "triangles"),
        ({"per": "vertex", "columns": ["o1", "e3"]}, "e3"),
        ({"columns": []}, "column"),
        ({"threads": 0}, "thread"),
        ({"threads": -1}, "thread"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(rc.InputError, match=cause):
        rc.census(TINY["triangle"].graph, **options)


@pytest.mark.parametrize("columns", [3, [3], [["o3"]]])
def test_columns_that_are_not_names_are_bad_input(columns):
    with pytest.raises(rc.InputError, match="column"):
        rc.census(rc.Graph.from_edges([(0, 1)]), columns=columns)
