"""Counting by listing every injective map. It shares no code with the package.

A graph is a vertex count `n` and a list of pairs from `range(n)`. Each copy of a pattern is the
image of as many maps as the pattern has automorphisms that fix its roots.
"""

from functools import cache, lru_cache
from itertools import combinations, permutations
from math import comb

import numpy as np


def _adjacency(n, edges):
    adjacent = np.zeros((n, n), dtype=bool)
    for u, v in edges:
        adjacent[u, v] = adjacent[v, u] = True
    return adjacent


def _maps(host, pattern, induced):
    """A row for each injective map that keeps edges, and non-edges too if `induced`."""
    maps = np.zeros((1, 0), dtype=np.int16)
    for v in range(len(pattern)):
        allowed = np.ones((len(maps), len(host)), dtype=bool)
        for u in range(v):
            allowed[np.arange(len(maps)), maps[:, u]] = False
            if pattern[u, v] or induced:
                allowed &= host[maps[:, u]] == pattern[u, v]
        rows, images = np.nonzero(allowed)
        maps = np.column_stack([maps[rows], images.astype(np.int16)])
    return maps


def _divided(maps, automorphisms):
    assert not np.any(maps % automorphisms)
    return maps // automorphisms


def copies(n, edges, order, pattern_edges, roots=(), induced=False):
    """The non-zero numbers of copies, by the tuple of host vertices under `roots`.

    Roots may repeat. Keys come in lexicographic order, and without roots the only key is `()`.

    >>> copies(4, [(0, 1), (1, 2), (1, 3)], 3, [(0, 1), (1, 2)], roots=[1])
    {(1,): 3}
    """
    roots = list(roots)
    pattern = _adjacency(order, pattern_edges)
    symmetries = np.all(_maps(pattern, pattern, True)[:, roots] == roots, axis=1).sum()
    placed = _maps(_adjacency(n, edges), pattern, induced)[:, roots]
    codes = placed @ n ** np.arange(len(roots))[::-1]
    _, firsts, counts = np.unique(codes, return_index=True, return_counts=True)
    keys = map(tuple, placed[firsts].tolist())
    return dict(zip(keys, _divided(counts, symmetries).tolist(), strict=True))


@cache
def _orderings(order):
    return np.array(list(permutations(range(order))))


def edge_sets(host, maps):
    """For each map, a bit for each pair of pattern vertices that lands on an edge."""
    pairs = combinations(range(maps.shape[1]), 2)
    return sum(host[maps[:, u], maps[:, v]] * (1 << bit) for bit, (u, v) in enumerate(pairs))


def with_supersets(tally):
    """A map keeps the edges of a set if it induces any superset of it."""
    tally = tally.copy()
    for bit in range(len(tally).bit_length() - 1):
        halves = tally.reshape(len(tally) >> (bit + 1), 2, tally[0].size << bit)
        halves[:, 0] += halves[:, 1]
    return tally


@lru_cache(maxsize=10)
def _tally(n, edges, order, induced):
    """`tally[s, u, v]` is the number of maps of the edge set `s` that put 0 on `u` and 1 on `v`."""
    if not induced:
        return with_supersets(_tally(n, edges, order, True))
    sets = 1 << comb(order, 2)
    subsets = np.array(list(combinations(range(n), order)), dtype=np.int16).reshape(-1, order)
    maps = subsets[:, _orderings(order)].reshape(-1, order)
    cells = (edge_sets(_adjacency(n, edges), maps) * n + maps[:, 0]) * n + maps[:, 1]
    return np.bincount(cells, minlength=sets * n * n).reshape(sets, n, n)


@cache
def _edge_set_and_symmetries(order, edges, per):
    orderings = _orderings(order)
    images = edge_sets(_adjacency(order, edges), orderings)
    first, second = orderings[:, 0], orderings[:, 1]
    roots_stay = {
        "graph": True,
        "vertex": first == 0,
        "arc": (first == 0) & (second == 1),
        "edge": first + second == 1,
    }[per]
    return images[0], np.sum((images == images[0]) & roots_stay)


def table(tally_of, kinds, edges, patterns, per):
    """A census from `tally_of(order)`, the maps by their edge set and the images of 0 and 1.

    The tally has one row and column for all the vertices of a kind, which must be twins.
    """
    sources, targets = kinds[np.array(edges, dtype=int).reshape(-1, 2).T]
    edge_sets, symmetries = zip(
        *(_edge_set_and_symmetries(p.order, p.edges, per) for p in patterns), strict=True
    )
    tallies = {order: tally_of(order) for order in {p.order for p in patterns}}
    maps = np.dstack([tallies[p.order][s] for p, s in zip(patterns, edge_sets, strict=True)])
    forward, backward = maps[sources, targets], maps[targets, sources]
    at_vertices = maps[:, kinds].sum(axis=1)[kinds] - maps[kinds, kinds]
    by_row = {
        "graph": at_vertices.sum(axis=0, keepdims=True),
        "vertex": at_vertices,
        "arc": np.hstack([forward, backward]).reshape(-1, len(patterns)),
        "edge": forward + backward,
    }[per]
    return _divided(by_row, np.array(symmetries))


def census(n, edges, patterns, per="vertex", induced=False):
    """The table of a census, in the documented row order.

    Each pattern has an `order` from 2 to 6 and `edges`. Its root is 0, or its roots are 0 and 1.
    """
    edges = tuple((int(u), int(v)) for u, v in edges)
    return table(lambda order: _tally(n, edges, order, induced), np.arange(n), edges, patterns, per)
