"""A seed gives the samples that it gave in release 0.2.0, which wrote these counts."""

import networkx as nx
import pytest

import rootcount as rc


@pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")
@pytest.mark.parametrize(
    ("n", "directed", "types", "paths"),
    [
        (31, False, None, [1141, 1289, 1283, 1228]),
        (31, True, None, [1195, 1291, 1192, 1150]),
        (401, False, "kind", [28790, 28704, 28842, 28828]),
        (401, True, "kind", [28693, 28796, 28855, 28611]),
    ],
)
def test_a_seed_keeps_its_samples(n, directed, types, paths):
    source = nx.DiGraph() if directed else nx.Graph()
    for v in range(n):
        for k in (1, 2, 5):
            source.add_edge(v, (v * k + k) % n, kind="xy"[k % 2])
    source.remove_edges_from(list(nx.selfloop_edges(source)))
    graph = rc.read(source, directed=directed, edge_types=types)
    assert rc.motifs(graph, {"path": "a-b-c-d"}, samples=4, seed=3).sampled[:, 0].tolist() == paths
