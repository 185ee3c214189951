"""`motifs` against the user's own samples."""

import networkx as nx
import numpy as np
import pytest

import rootcount as rc


def shuffled(seed, n=12):
    """A random graph that lists its vertices in an order of its own."""
    graph = nx.Graph()
    graph.add_nodes_from(np.random.default_rng(seed).permutation(n).tolist())
    graph.add_edges_from(nx.gnp_random_graph(n, 0.4, seed).edges)
    return graph


GRAPH, *SAMPLES = map(shuffled, range(10))


def assert_statistics(found, counts, sampled):
    assert found["count"].tolist() == counts
    assert found["mean"] == pytest.approx(np.mean(sampled, axis=0))
    assert found["sd"] == pytest.approx(np.std(sampled, axis=0, ddof=1))
    assert found["p_over"] == pytest.approx((np.array([counts, *sampled]) >= counts).mean(axis=0))


@pytest.mark.parametrize("threads", [1, 2])
def test_it_equals_counting_by_hand_per_graph_and_per_vertex(threads):
    own, *others = ([nx.triangles(each, v) for v in GRAPH] for each in (GRAPH, *SAMPLES))
    found = rc.motifs(GRAPH, "o3", per="vertex", against=SAMPLES, threads=threads)
    assert [vertex for vertex, _ in found.rows] == list(GRAPH)
    assert_statistics(found, own, others)
    found = rc.motifs(GRAPH, "triangle", against=SAMPLES, threads=threads)
    assert_statistics(found, [sum(own) // 3], [[sum(each) // 3] for each in others])
    assert "against 9 given graphs" in repr(found)
    assert "So few samples allow no p of 0.05" in repr(found)
    assert rc.dry_run(rc.motifs, GRAPH, against=SAMPLES).rows == 2


@pytest.mark.parametrize("per", ["graph", "vertex"])
def test_the_samples_are_read_with_the_graphs_options(per, tmp_path):
    matrices = np.random.default_rng(0).normal(size=(6, 9, 9)) * ~np.eye(9, dtype=bool)
    np.save(path := tmp_path / "samples.npy", matrices[1:])
    graph = rc.read(matrices[0], directed=True, weighted=True, min_weight=0.5)
    pattern = "a->b at a" if per == "vertex" else "a->b"
    found = rc.motifs(graph, pattern, per=per, induced=False, weighted="product", against=path)
    sums = np.where(matrices >= 0.5, matrices, 0).sum(axis=2)
    sums = sums if per == "vertex" else sums.sum(axis=1, keepdims=True)
    assert found["count"] == pytest.approx(sums[0])
    assert found["mean"] == pytest.approx(sums[1:].mean(axis=0))


def test_graphs_that_were_read_are_not_read_again():
    matrices = np.random.default_rng(0).random((4, 5, 5))
    graph, *samples = (rc.read(each + each.T, density=0.5) for each in matrices)
    assert rc.motifs(graph, "a-b", against=samples)["mean"].tolist() == [5]


def test_webs_are_compared_at_order_4():
    web, *others = (
        rc.read(each < 0.5, two_mode=True) for each in np.random.default_rng(0).random((3, 5, 6))
    )
    assert rc.motifs(web, typed=True, against=others).rows == ["m4", "m5", "m6", "m7"]


def test_an_edge_list_may_omit_a_vertex_if_all_are_said_to_share_them(tmp_path):
    (folder := tmp_path / "draws").mkdir()
    (folder / "1.txt").write_text("d c\nc b\nb a\n")
    (folder / "2.txt").write_text("b c\nc d\n")
    (path := tmp_path / "graph.txt").write_text("a b\nb c\nc a\nc d\n")
    with pytest.raises(rc.InputError, match=r"sample '2' lacks the vertex 'a'.*--vertices all"):
        rc.motifs(path, "o0", per="vertex", against=folder)
    found = rc.motifs(rc.read(path, vertices="all"), "o0", per="vertex", against=folder)
    assert found["mean"].tolist() == [0.5, 1.5, 2, 1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"against": SAMPLES[0]}, "at least 2 graphs, not 1"),
        ({"null": "degrees"}, "--null"),
        ({"samples": 5}, "--samples"),
        ({"per": "vertex", "against": [GRAPH, shuffled(1, 13)]}, "'?1'? has the vertex 12"),
        (
            {"graph": rc.read(GRAPH, vertex_types=dict.fromkeys(GRAPH, "x")), "typed": True}
            | {"against": rc.read(SAMPLES)},
            "in the samples of --against.* without vertex types",
        ),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(rc.InputError, match=cause):
        rc.motifs(**{"graph": GRAPH, "against": SAMPLES} | arguments)
