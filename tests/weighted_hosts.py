"""Seeded hosts with weights, and the comparison of a weighted result with `brute_values`."""

import random
import warnings
from fractions import Fraction
from typing import NamedTuple

import numpy as np

import brute_values
import rootcount as rc
from marked import LETTERS, Marked

DRAWS = {
    "ones": lambda rng: 1,
    "whole": lambda rng: rng.choice([-1, 1, 1]) * rng.randint(1, 100),
    "huge": lambda rng: rng.choice([-1, 1]) * rng.randint(10**14, 10**15),
    "signed": lambda rng: rng.uniform(-1, 1),
    "decades": lambda rng: 10 ** rng.uniform(-6, 6),
    "chances": lambda rng: rng.choice([1.0, rng.random(), 10 ** rng.uniform(-12, 0), 1 - 1e-9]),
}


class Weighted(NamedTuple):
    host: Marked
    weights: dict

    @classmethod
    def random(cls, draw, n=8, density=0.6, directed=False, vertex_types="", edge_types="", seed=1):
        """The last vertex has no edge, so that each column has a cell with no copy."""
        host = Marked.random(n - 1, density, directed, vertex_types, edge_types, seed)
        lone = [("vertex", n - 1, kind) for kind in vertex_types[:1]]
        rng, weights = random.Random(seed), {}
        for what, *ends, _ in host.facts:
            if what != "vertex":
                weights[tuple(ends)] = DRAWS[draw](rng)
        if not directed:
            weights |= {(v, u): weight for (u, v), weight in weights.items()}
        return cls(host._replace(n=n, facts=(*host.facts, *lone)), weights)

    @property
    def graph(self):
        source = self.host.networkx
        for u, v, data in source.edges(data=True):
            data["weight"] = self.weights[u, v]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", rc.RootcountWarning)
            return rc.read(source, weighted=True, **self.host.options)

    def sums(self, text, roots, induced, how, homomorphisms=False):
        n, facts, _ = self.host
        return brute_values.sums(n, facts, text, roots, induced, self.weights, how, homomorphisms)

    def check(self, counts, induced, how, homomorphisms=False):
        """Each cell is within its bound of the sum over every map, and exact if it is whole."""
        rows, copies = [row if isinstance(row, tuple) else (row,) for row in counts.rows], 0
        is_whole = how == "product" and all(type(w) is int for w in self.weights.values())
        for name, pattern in zip(counts.columns, counts.patterns, strict=True):
            roots = [LETTERS.index(pattern.vertices[root]) for root in pattern.roots]
            true = self.sums(str(pattern), roots, induced, how, homomorphisms)
            if pattern.per_edge:
                true = _per_edge(true, pattern)
            column, copies = counts[name], copies + len(true)
            assert (column.dtype != np.float64) == is_whole
            assert pattern.per_edge or {key for key in true if true[key][0]} <= set(rows)
            for row, value in zip(rows, column.tolist(), strict=True):
                total, size = true.get(row, (0, 0))
                bound = 0 if is_whole else Fraction(size, 10**6)
                assert abs(Fraction(value) - total) <= bound, (name, row, value, float(total))
        assert copies


def _per_edge(true, pattern):
    """An edge has the copies of both its arcs, unless a symmetry turns the roots round."""
    order, facts = brute_values.read(str(pattern))
    if (1, 0) in brute_values.sums(order, facts, str(pattern), (0, 1)):
        return true
    pairs = {pair for u, v in true for pair in ((u, v), (v, u))}
    return {
        (u, v): tuple(
            map(sum, zip(true.get((u, v), (0, 0)), true.get((v, u), (0, 0)), strict=True))
        )
        for u, v in pairs
    }
