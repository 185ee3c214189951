"""The graphs of a run: real ones from a folder, or seeded ones."""

import json
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np

import rootcount as rc

CORE = ("ca-GrQc", "web-spam", "p2p-Gnutella04", "wing")
FIVE = (*CORE, "as-caida")
EIGHT = (*FIVE, "email-Enron", "facebook", "wave")
SMALL = ("power", "cora")

SEEDED = {
    "sparse": lambda: nx.powerlaw_cluster_graph(2500, 2, 0.3, seed=1),
    "clustered": lambda: nx.powerlaw_cluster_graph(4000, 5, 0.7, seed=2),
    "uniform": lambda: nx.gnm_random_graph(10_000, 40_000, seed=3),
    "cliques": lambda: nx.relaxed_caveman_graph(200, 12, 0.15, seed=4),
    "mesh": lambda: nx.triangular_lattice_graph(100, 200),
}


def site(shares, k, clustered=False):
    """Mutually adjacent hubs, each joined to its share of k vertices with k edges among them.

    Those edges are random, or with `clustered` lie within groups of five.
    """
    rng, hubs = np.random.default_rng(k), range(k, k + len(shares))
    edges = list(combinations(hubs, 2))
    for hub, share in zip(hubs, shares, strict=True):
        edges += [(hub, v) for v in rng.choice(k, round(share * k), replace=False)]
    if not clustered:
        return hubs.stop, [*edges, *nx.gnm_random_graph(k, k, seed=k).edges]
    pairs = [pair for v in range(0, k - 4, 5) for pair in combinations(range(v, v + 5), 2)]
    return hubs.stop, [*edges, *rng.choice(pairs, k, replace=False)]


#: Each makes a graph from k.
SITES = {f"site{c}": partial(site, [0.9] * c) for c in (2, 3, 8)} | {
    "site-unequal": partial(site, [0.95, 0.7, 0.4, 0.2, 0.05]),
    "site-clustered": partial(site, [0.9] * 3, clustered=True),
    "site20-half": partial(site, [0.5] * 20),
}


@dataclass
class Case:
    """A graph, loaded on first use, with its reference digests if there are any."""

    name: str
    source: Path | None
    scratch: Path

    @cached_property
    def graph(self):
        return rc.read(self.source) if self.source else as_graph(SEEDED[self.name]())

    @cached_property
    def file(self):
        """The graph in a form that a measuring process loads at once."""
        return saved(self.scratch, self.name, self.graph.n, self.graph.edges)

    @cached_property
    def reference(self):
        return self.reference_named(self.name)

    def reference_named(self, name):
        return (
            _json(self.source.parent.parent / "reference" / f"{name}.json") if self.source else {}
        )


@dataclass
class DirectedCase:
    """A list of arcs, with its digests and its vertices' types if they lie beside it."""

    name: str
    source: Path | None
    scratch: Path

    @cached_property
    def arcs(self):
        if self.source:
            return np.loadtxt(self.source, dtype=np.int64)
        return np.array(nx.gnp_random_graph(300, 0.04, seed=5, directed=True).edges)

    @cached_property
    def file(self):
        return saved(self.scratch, f"{self.name}-arcs", self.arcs.max() + 1, self.arcs)

    @cached_property
    def undirected_file(self):
        edges = np.unique(np.sort(self.arcs), axis=0)
        return saved(self.scratch, f"{self.name}-edges", self.arcs.max() + 1, edges)

    @cached_property
    def reference(self):
        return _json(self.source.with_name(f"{self.name}.json")) if self.source else {}

    @cached_property
    def types(self):
        """A whole number for each vertex, or None."""
        if self.source is None:
            return np.random.default_rng(5).integers(5, size=self.arcs.max() + 1).tolist()
        for path in self.source.parent.glob(f"{self.name}.*.csv"):
            rows = np.loadtxt(path, dtype=int, delimiter=",", skiprows=1).tolist()
            return [kind for _, kind in sorted(rows)]
        return None


def _json(path):
    return json.loads(path.read_text()) if path.exists() else {}


def as_table(scratch, name, header, rows):
    """A CSV file of whole numbers."""
    np.savetxt(path := scratch / f"{name}.csv", rows, "%d", ",", header=header, comments="")
    return str(path)


def saved(scratch, name, n, edges):
    np.savez(path := scratch / f"{name}.npz", n=n, edges=np.asarray(edges, np.int64))
    return str(path)


def bipartite(hubs, k):
    """K(hubs, k), with the hubs first."""
    return hubs + k, [(hub, hubs + leaf) for hub in range(hubs) for leaf in range(k)]


def two_mode(rows, columns, m, skew=0.0):
    """m distinct pairs of a row and a column. The i-th of either is drawn as 1 / i^skew."""
    rng, ends = np.random.default_rng(m), []
    for size in (rows, columns):
        chances = np.arange(1, size + 1) ** -skew
        ends.append(rng.choice(size, 2 * m, p=chances / chances.sum()))
    return rng.permutation(np.unique(np.column_stack(ends), axis=0))[:m]


def sharing_hubs(k):
    """Three hubs, each joined to a random 80% of k vertices, with k/2 random edges among those."""
    rng = np.random.default_rng(k)
    spokes = [(k + hub, v) for hub in range(3) for v in rng.choice(k, k * 4 // 5, replace=False)]
    return k + 3, [*spokes, *nx.gnm_random_graph(k, k // 2, seed=k).edges]


def sparse(m):
    """Each vertex is joined to five of the next 60 on a ring, so degrees are about 10."""
    n, rng = m // 5, np.random.default_rng(1)
    steps = np.arange(5) * 12 + rng.integers(1, 13, (n, 5))
    sources = np.repeat(np.arange(n), 5)
    return n, np.column_stack([sources, (sources + steps.ravel()) % n])


def correlations(regions, seed):
    """A full symmetric matrix of weights between 0 and 1, as a brain scan gives."""
    rng = np.random.default_rng(seed)
    signals = rng.normal(size=(regions, 8)) @ rng.normal(size=(8, 100))
    upper = np.triu(abs(np.corrcoef(signals + 3 * rng.normal(size=signals.shape))), 1)
    return upper + upper.T


def random_graph(n, density):
    """G(n, p), as its number of vertices and its edges."""
    return n, np.argwhere(np.triu(np.random.default_rng(1).random((n, n)) < density, 1))


def with_twins(graph, k):
    """Each vertex is replaced by k twins."""
    copies = [graph.edges * k + [i, j] for i in range(k) for j in range(k)]
    return graph.n * k, np.concatenate(copies)


def as_graph(graph):
    edges = list(nx.convert_node_labels_to_integers(graph).edges)
    return rc.Graph.from_edges(np.array(edges, dtype=np.int64).reshape(-1, 2), n=len(graph))


def find_cases(folder, scratch):
    if folder is None:
        return {name: Case(name, None, scratch) for name in SEEDED}
    files = (path for path in sorted(folder.absolute().iterdir()) if path.is_file())
    named = ((path.name.split(".")[0], path) for path in files)
    return {name: Case(name, path, scratch) for name, path in named if name not in ("", "README")}


def find_directed_cases(folder, scratch):
    """Those in ../directed, or else a seeded one."""
    files = sorted(folder.absolute().parent.glob("directed/*.txt*")) if folder else ()
    named = {path.name.split(".")[0]: path for path in files} or {"arrows": None}
    return {name: DirectedCase(name, path, scratch) for name, path in named.items()}
