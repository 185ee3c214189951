"""Homomorphisms against trying every map, and against powers of the adjacency matrix."""

import networkx as nx
import numpy as np
import pytest

import brute_values
import rootcount as rc
from hosts import nonzero
from marked import LETTERS, Marked

pytestmark = pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")

PLAIN = Marked.random(7, 0.5, False, "XXY", "sst", seed=3)
DIRECTED = Marked.random(7, 0.6, True, "XXY", "sst", seed=3)
SLOW = [
    "a-b-c-a c-d",
    "a-b a-c a-d",
    "a-b c",
    "a-b c-d",
    "a-c-b a-d-b a-e-b",
    "a-b-c-d-e-a a-c",
    "a-b-c-d-e-f-g-a",
    "a->b<-c->d<-a",
    "a:X-[s]-b-[t]-c:X",
    "a:X-[s]->b<->c-d",
]


@pytest.mark.parametrize(
    "text", ["a-b-c-d-a", "a:X->b-[s]->c", *(pytest.param(t, marks=pytest.mark.slow) for t in SLOW)]
)
def test_every_kind_of_roots(text):
    host = DIRECTED if ">" in text else PLAIN
    for roots in (), (0,), (1, 0), (0, 2), (2, 0, 1):
        found = rc.count(host.graph, text, [LETTERS[r] for r in roots], homomorphisms=True)
        true = brute_values.counts(host.n, host.facts, text, roots, homomorphisms=True)
        assert nonzero(found) == true != {}


@pytest.mark.parametrize("longest", [6, pytest.param(10, marks=pytest.mark.slow)])
def test_cycles_are_the_diagonals_of_powers(longest):
    graph, lengths = nx.gnp_random_graph(40, 0.3, seed=1), range(3, longest + 1)
    adjacency = nx.to_numpy_array(graph, dtype=np.int64)
    found = rc.count(graph, {f"C{k}": f"C{k}" for k in lengths}, "a", homomorphisms=True)
    powers = [np.linalg.matrix_power(adjacency, k).diagonal().tolist() for k in lengths]
    assert found.values.T.tolist() == powers


def test_totals_of_a_collection_and_their_file(tmp_path):
    found = rc.count([nx.complete_graph(3), nx.complete_graph(4)], "C4", homomorphisms=True)
    assert found["count"].tolist() == [2**4 + 2, 3**4 + 3]
    found.write(tmp_path / "totals.npz")
    assert rc.load(tmp_path / "totals.npz").homomorphisms


@pytest.mark.slow
def test_a_count_past_64_bits():
    star = " ".join(f"a-{leaf}" for leaf in LETTERS[1:])
    found = rc.count(nx.star_graph(1000), star, "a", homomorphisms=True)
    assert found["count"].tolist() == [1000**9] + [1] * 1000
