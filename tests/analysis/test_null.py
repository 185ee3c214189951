"""The samples of each null model keep what it says, and are uniform over all graphs that do."""

from collections import Counter
from dataclasses import replace
from itertools import combinations, permutations, product

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

import rootcount as rc
from rootcount.analysis.motifs.nulls import rewiring
from rootcount.analysis.motifs.nulls.rewiring import Rewiring
from rootcount.analysis.motifs.nulls.shuffling import Shuffling
from rootcount.graph.graph import trusted


def arcs_of(graph):
    """Each arc with its types, by position."""
    pairs = np.stack([graph.edges, graph.edges[:, ::-1]], axis=1).reshape(-1, 2).tolist()
    types = {name: graph.marks.of_arcs(name) for name in graph.marks.edge_types or ()}
    return {
        tuple(pairs[arc]): frozenset(name for name in types if types[name][arc])
        for arc in np.flatnonzero(graph.marks.of_arcs(None))
    }


def degrees(arcs, sides=None):
    """How many edges of each look each vertex has: what leaves, what enters, and the far side."""
    ends = {end for u, v in arcs for end in ((u, v), (v, u))}
    return Counter((u, arcs.get((u, v)), arcs.get((v, u)), sides and sides[v]) for u, v in ends)


def all_alike(graph, sides=None):
    """Every graph with the same degrees toward each side or block, by trying all."""
    arcs = arcs_of(graph)
    looks = {(arcs.get(arc), arcs.get(arc[::-1])) for arc in arcs}
    looks |= {look[::-1] for look in looks}
    pairs = list(combinations(range(graph.n), 2))
    if graph.marks.sides is not None:
        pairs = [(u, v) for u, v in pairs if sides[u] != sides[v]]
    wanted = degrees(arcs, sides)
    for edges in combinations(pairs, graph.m):
        if Counter(sum(edges, ())) != Counter(graph.edges.ravel().tolist()):
            continue
        for chosen in product(looks, repeat=graph.m):
            other = {
                arc: types
                for edge, look in zip(edges, chosen, strict=True)
                for arc, types in zip((edge, edge[::-1]), look, strict=True)
                if types is not None
            }
            if degrees(other, sides) == wanted:
                yield frozenset(other.items())


def pairs_of(text):
    return [(int(word[0]), int(word[1])) for word in text.split()]


def plain(text, directed=False):
    return rc.Graph.from_edges(pairs_of(text), directed=directed)


def marked(graph, **marks):
    return trusted(graph.labels, graph.edges, marks=replace(graph.marks, **marks))


def with_types(graph, codes):
    return marked(graph, vertex_types=("p", "q"), vertex_codes=np.array(codes, np.int32))


def two_mode(text, sides, directed=False, codes=None):
    graph = with_types(plain(text, directed), codes or sides)
    return marked(graph, two_mode=True, sides=np.array(sides, bool))


def with_weights(graph):
    """Each edge, or each arc, has a weight of its own."""
    numbers = np.arange(2 * graph.m)
    weights = (1 + numbers) * graph.marks.arrows if graph.directed else 1 + numbers // 2
    return marked(graph, weights=weights)


def weights_of(graph):
    pairs = np.stack([graph.edges, graph.edges[:, ::-1]], axis=1).reshape(-1, 2).tolist()
    return {
        tuple(pair): w for pair, w in zip(pairs, graph.marks.weights.tolist(), strict=True) if w
    }


def typed(text, directed=False):
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_edges_from((word[0], word[1], {"kind": word[2]}) for word in text.split())
    return rc.read(graph, directed=directed, edge_types="kind")


def assert_even(model, outcome, possible):
    assert len(possible) > 1
    samples = (model.sample(number).graph for number in range(max(300, 20 * len(possible))))
    seen = Counter(map(outcome, samples))
    assert seen.keys() == set(possible)
    assert chisquare(list(seen.values())).pvalue > 0.001


def assert_uniform(graph, switches=10, blocks=False):
    groups = graph.marks.vertex_codes if blocks else graph.marks.sides
    possible = list(all_alike(graph, None if groups is None else groups.tolist()))
    model = Rewiring.of(graph, switches, seed=1, blocks=blocks)
    assert_even(model, lambda sample: frozenset(arcs_of(sample).items()), possible)


TINY = {
    "hexagon": lambda: plain("01 12 23 34 45 50"),
    "uneven degrees": lambda: plain("01 02 03 12 14 35"),
    "two-mode": lambda: two_mode("03 04 41 15 52 26 06", [0, 0, 0, 1, 1, 1, 1]),
    "types across sides": lambda: two_mode("03 04 14 25", [0, 0, 0, 1, 1, 1], codes=[0, 1] * 3),
    "signs on every pair": lambda: typed("01+ 12+ 23+ 34+ 40+ 02- 13- 24- 30- 41-"),
    "directed triangle": lambda: plain("01 12 20", True),
    "tournament": lambda: plain("01 12 23 34 40 02 13 24 30 41", True),
    # Edges block each other in these.
    "directed 4-cycle": lambda: plain("01 12 23 30", True),
    "a mutual pair": lambda: plain("01 10 12 23 34 42 03", True),
    "mutual pairs across arcs": lambda: plain("01 10 23 32 03 21", True),
    "two-mode and directed": lambda: two_mode("03 14 25 40 51", [0, 0, 0, 1, 1, 1], True),
    "typed": lambda: typed("01x 23x 45x 12y 34y"),
}


@pytest.mark.parametrize("name", TINY)
def test_samples_are_uniform(name):
    assert_uniform(TINY[name]())


@pytest.mark.parametrize("name", list(TINY)[:7])
def test_samples_are_uniform_without_detours_as_in_a_large_graph(name, monkeypatch):
    monkeypatch.setattr(rewiring, "_SMALL", 0)
    assert_uniform(TINY[name](), switches=100)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("edges", [60, 900])
def test_a_sample_is_simple_and_keeps_each_degree_in_each_type(directed, edges, monkeypatch):
    monkeypatch.setenv("ROOTCOUNT_CHECK_BOUNDS", "1")
    rng, source = np.random.default_rng(0), nx.MultiDiGraph() if directed else nx.MultiGraph()
    source.add_nodes_from((v, {"role": "pq"[v % 2]}) for v in range(61))
    for u, v in nx.gnm_random_graph(60, edges, seed=1, directed=directed).edges:
        for kind in rng.choice(list("xyz"), rng.integers(1, 3), replace=False):
            source.add_edge(u, v, kind=str(kind))
    graph = rc.read(source, directed=directed, vertex_types="role", edge_types="kind")
    sample = Rewiring.of(graph, 10, seed=0).sample(0).graph
    assert rc.Graph(sample.labels, sample.edges).m == graph.m
    assert degrees(arcs_of(sample)) == degrees(arcs_of(graph))
    assert len(arcs_of(sample).items() & arcs_of(graph).items()) < 0.5 * len(arcs_of(graph))
    assert sample.marks.of_vertices("p").tolist() == [v % 2 == 0 for v in range(61)]
    assert sample.marks.typed_arcs.tolist() == sorted(sample.marks.typed_arcs.tolist())


@pytest.mark.parametrize(
    ("text", "directed"), [("01 23 04 25 45 16", False), ("01 12 20 03 41", True)]
)
def test_blocks_are_uniform(text, directed):
    graph = plain(text, directed)
    assert_uniform(with_types(graph, [0, 0, 0, 0, 1, 1, 1][: graph.n]), blocks=True)


@pytest.mark.parametrize("small", [200, 0])
def test_a_weight_travels_with_its_edge_to_every_place_alike(small, monkeypatch):
    monkeypatch.setattr(rewiring, "_SMALL", small)
    graph = with_weights(plain("01 23"))
    matchings = (((0, 1), (2, 3)), ((0, 2), (1, 3)), ((0, 3), (1, 2)))
    possible = [order for matching in matchings for order in permutations(matching)]

    def by_weight(sample):
        weights = weights_of(sample)
        assert all(weights[u, v] == weights[v, u] for u, v in weights)
        return tuple(sorted((pair for pair in weights if pair[0] < pair[1]), key=weights.get))

    assert_even(Rewiring.of(graph, 50, seed=1), by_weight, possible)


def test_weights_stay_on_edges_that_cannot_move():
    graph = with_weights(plain("01 02 03 12 13 23"))
    model = Rewiring.of(graph, 10, seed=0)
    assert all(weights_of(model.sample(n).graph) == weights_of(graph) for n in range(20))


def random_typed(n, m, directed):
    rng, source = np.random.default_rng(0), nx.gnm_random_graph(n, m, seed=1, directed=directed)
    nx.set_edge_attributes(source, {edge: "+-"[rng.integers(2)] for edge in source.edges}, "sign")
    return with_types(rc.read(source, directed=directed, edge_types="sign"), np.arange(n) % 2)


@pytest.mark.parametrize(("n", "m", "directed"), [(20, 90, 1), (70, 1500, 1), (40, 780, 0)])
def test_blocks_keep_each_weight_in_its_kind_of_edge(n, m, directed, monkeypatch):
    monkeypatch.setenv("ROOTCOUNT_CHECK_BOUNDS", "1")
    graph = with_weights(random_typed(n, m, bool(directed)))
    sample = Rewiring.of(graph, 10, seed=0, blocks=True).sample(0).graph

    def kinds(each):
        arcs, weights = arcs_of(each), weights_of(each)
        return Counter(
            (w, weights.get((v, u)), arcs[u, v], u % 2, v % 2) for (u, v), w in weights.items()
        )

    blocks = [v % 2 for v in range(n)]
    assert degrees(arcs_of(sample), blocks) == degrees(arcs_of(graph), blocks)
    assert kinds(sample) == kinds(graph)
    assert len(weights_of(sample).items() & weights_of(graph).items()) < m / 2


@pytest.mark.parametrize(("m", "directed"), [(2500, True), (4800, False)])
def test_the_hubs_bits_and_fetching_ahead_change_no_sample(m, directed, monkeypatch):
    monkeypatch.setenv("ROOTCOUNT_CHECK_BOUNDS", "1")
    graph = random_typed(100, m, directed)
    monkeypatch.setattr(rewiring, "_CACHED", 0)
    monkeypatch.setattr(
        rewiring, "_SHORT_ROW", int(np.median(np.bincount(graph.edges.ravel()))) - 1
    )
    quick = Rewiring.of(graph, 10, seed=0)
    assert quick.variant.has_hubs
    assert quick.variant.swaps != directed
    simple = replace(quick, variant=quick.variant._replace(has_hubs=False, fetches=False))
    assert quick.sample(0).graph.edges.tolist() == simple.sample(0).graph.edges.tolist()


def test_vertex_types_are_shuffled_uniformly_within_each_side():
    graph = two_mode("03 04 14 25", [0, 0, 0, 1, 1, 1], codes=[0, 0, 1, 1, 1, 0])
    possible = {a + b for a in permutations((0, 0, 1)) for b in permutations((1, 1, 0))}
    model = Shuffling(graph.edges, graph.marks, "types", seed=1)
    assert_even(model, lambda sample: tuple(sample.marks.vertex_codes.tolist()), possible)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("what", ["types", "weights"])
def test_edge_types_and_weights_are_shuffled_uniformly_and_alone(what, directed):
    graph = with_weights(typed("01x 10y 12x 23z", directed))
    shuffled, kept = (arcs_of, weights_of) if what == "types" else (weights_of, arcs_of)
    places = [(u, v) for u, v in shuffled(graph) if directed or u < v]

    def outcome(sample):
        found = shuffled(sample)
        assert kept(sample) == kept(graph)
        assert directed or all(found[u, v] == found[v, u] for u, v in found)
        return tuple(found[place] for place in places)

    model = Shuffling(graph.edges, graph.marks, what, seed=1)
    assert_even(model, outcome, set(permutations(outcome(graph))))


def test_the_stop_byte_ends_a_sample():
    model = Rewiring.of(plain("01 23"), 10**15, seed=0)
    with pytest.raises(InterruptedError):
        model.sample(0, np.ones(1, np.uint8))
