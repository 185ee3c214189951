"""Host graphs for tests, and their right answers."""

import random
from functools import partial
from itertools import permutations
from operator import mul
from typing import NamedTuple

import networkx as nx
import numpy as np

import brute
import rootcount as rc
from rootcount.patterns.catalogue import columns

PERS = ["vertex", "edge", "arc", "graph"]


class Host(NamedTuple):
    n: int
    edges: tuple[tuple[int, int], ...]

    @classmethod
    def of(cls, graph: nx.Graph, seed=0):
        """With vertices, edges and ends shuffled, so that no result can lean on their order."""
        rng = random.Random(seed)
        number = dict(zip(graph, rng.sample(range(len(graph)), len(graph)), strict=True))
        edges = [tuple(rng.sample([number[u], number[v]], 2)) for u, v in graph.edges]
        return cls(len(graph), tuple(rng.sample(edges, len(edges))))

    @classmethod
    def random(cls, n, density, seed):
        return cls.of(nx.gnp_random_graph(n, density, seed=seed), seed)

    @property
    def graph(self):
        return rc.Graph.from_edges(np.array(self.edges, dtype=np.int64).reshape(-1, 2), n=self.n)

    @property
    def arcs(self):
        return [arc for u, v in self.edges for arc in ((u, v), (v, u))]

    def rows(self, per):
        rows = {"vertex": range(self.n), "edge": self.edges, "arc": self.arcs, "graph": [()]}
        return list(rows[per])

    def census(self, order, per, induced=False):
        return brute.census(*self, columns(order, per), per, induced)


class BlowUp:
    """A large graph whose census has a closed form.

    Each vertex `i` of a small base graph becomes `sizes[i]` twins, which form a clique if `i`
    has a loop. A map is a choice of base vertices, and then of distinct twins within them.
    """

    def __init__(self, sizes, base_edges):
        self.sizes = np.array(sizes)
        self.base = np.zeros((len(sizes), len(sizes)), dtype=bool)
        for u, v in base_edges:
            self.base[u, v] = self.base[v, u] = True
        self.kinds = np.random.default_rng(0).permutation(np.repeat(range(len(sizes)), sizes))
        joined = np.triu(self.base[np.ix_(self.kinds, self.kinds)], 1)
        edges = tuple(map(tuple, np.argwhere(joined).tolist()))
        self.host = Host(len(self.kinds), edges)

    def _tally(self, order, induced):
        k = len(self.sizes)
        choices = np.indices([k] * order).reshape(order, -1).T
        ways = np.ones(len(choices), dtype=np.int64)
        for v in range(2, order):
            taken = (choices[:, :v] == choices[:, [v]]).sum(axis=1)
            ways *= np.maximum(self.sizes[choices[:, v]] - taken, 0)
        tally = np.zeros((1 << order * (order - 1) // 2, k, k), dtype=np.int64)
        np.add.at(tally, (brute.edge_sets(self.base, choices), choices[:, 0], choices[:, 1]), ways)
        return tally if induced else brute.with_supersets(tally)

    def census(self, order, per, induced=False):
        tally_of = partial(self._tally, induced=induced)
        return brute.table(tally_of, self.kinds, self.host.edges, columns(order, per), per)


def assert_table(counts, expected):
    """Compare whole tables, and name the columns that differ."""
    expected = np.asarray(expected)
    assert counts.values.shape == expected.shape
    wrong = np.flatnonzero((counts.values != expected).any(axis=0))
    assert not len(wrong), f"{len(wrong)} wrong columns: " + ", ".join(
        f"{counts.columns[j]} ({counts.patterns[j]})" for j in wrong[:8]
    )


def nonzero(counts):
    """A table of one column, in the form that `brute.copies` gives."""
    keys = [row if isinstance(row, tuple) else (row,) for row in counts.rows]
    return {key: n for key, (n,) in zip(keys, counts.values.tolist(), strict=True) if n}


def digests(counts):
    """Each column c as [sum of c[i], sum of (i + 1) * c[i]], in exact integers."""
    whole = [counts[name].tolist() for name in counts.columns]
    return [[sum(c), sum(map(mul, c, range(1, len(c) + 1)))] for c in whole]


def digests_by_form(counts):
    """The digests of the columns that are not all zero, by their arcs or edges."""
    pairs = zip(counts.patterns, digests(counts), strict=True)
    return {pattern.arcs or pattern.edges: digest for pattern, digest in pairs if digest[0]}


def least_form(key, directed):
    """The canonical arcs or edges of a pattern with the root 0, written as in "01 12"."""
    pairs = [(int(u), int(v)) for u, v in key.split()]
    renamings = ((0, *rest) for rest in permutations(range(1, int(max(key)) + 1)))
    return min(
        tuple(sorted((p[u], p[v]) if directed or p[u] < p[v] else (p[v], p[u]) for u, v in pairs))
        for p in renamings
    )
