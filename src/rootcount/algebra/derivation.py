"""Derive an expression in the adjacency matrix A that counts a pattern at its roots (Theorem 1).

The paper's induction needs a matrix with an index for every vertex of the pattern. This
derivation uses the same operations and gives far smaller formulas:

1. The injective maps of a pattern are a combination of the homomorphisms of its quotients.
2. The homomorphisms of a quotient are a sum, over its vertices that are not roots, of a product
   with a factor A per edge. Those vertices are summed out one at a time.
3. A mask keeps the roots apart, and a division by the automorphisms turns maps into copies.

Summing out a vertex with at most two neighbours is a plain product. Such a vertex exists at each
step unless the quotient, with its two roots joined, has K4 as a minor. Only then, or with more
than two roots, does an index become a tuple, which is what calls for Kronecker products.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from rootcount.algebra.expression import (
    VERTEX,
    Adjacency,
    Combination,
    Expression,
    Identity,
    Ones,
    Vec,
    entrywise,
    kronecker,
)
from rootcount.patterns.quotients import homomorphism_terms
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import automorphism_count

A = Adjacency(VERTEX, VERTEX)
Id = Identity(VERTEX, VERTEX)
J = Ones(VERTEX, VERTEX)
one = Ones(VERTEX, ())

#: Indices that each range over the vertices of the graph. They always ascend, so that no
#: permutation matrix is ever needed.
Indices = tuple[int, ...]


class Factor(NamedTuple):
    """One factor of a sum of products: a matrix, and the indices of its rows and columns."""

    matrix: Expression
    rows: Indices
    cols: Indices

    @property
    def indices(self) -> Indices:
        return self.rows + self.cols


def derive(pattern: Small, rows: Sequence[int], cols: Sequence[int]) -> Expression:
    """Derive the expression in A for the pattern's connection matrix with these roots."""
    if not rows and cols:
        return derive(pattern, cols, ()).T
    if not cols and len(rows) > 1:
        return Vec(derive(pattern, rows[:-1], rows[-1:]))

    # Each position in the two tuples is an index. A repeated root uses its first position.
    places = [*rows, *cols]
    rooted = pattern.rooted(*dict.fromkeys(places))
    at = [places.index(root) for root in rooted.roots]
    sides = tuple(range(len(rows))), tuple(range(len(rows), len(places)))

    masks = [Factor(Id, (places.index(v),), (i,)) for i, v in enumerate(places) if i not in at]
    masks += [
        Factor(A if pattern.adjacent(places[i], places[j]) else J - Id, (i,), (j,))
        for i, j in combinations(at, 2)
    ]
    # Every quotient has the edges between roots, so they are written once, in the masks.
    masked = {mask.indices for mask in masks if mask.matrix == A}

    terms = []
    for quotient, coefficient in sorted(homomorphism_terms(rooted).items(), key=_largest_first):
        factors = _homomorphisms(quotient, at, len(places), masked)
        terms.append((coefficient, _joined(factors, *sides)))
    maps = terms[0][1] if len(terms) == 1 else Combination(tuple(terms))
    parts = [_broadcast(mask, *sides) for mask in masks]
    if rooted.order > len(at) or not parts:
        parts.insert(0, maps)
    return entrywise(parts) / automorphism_count(rooted)


def _largest_first(term: tuple[Small, int]) -> tuple[int, int, tuple[tuple[int, int], ...]]:
    quotient = term[0]
    return -quotient.order, -len(quotient.edges), quotient.edges


def _homomorphisms(graph: Small, at: list[int], first: int, masked: set[Indices]) -> list[Factor]:
    """Matrices indexed by the roots, whose entry-wise product counts a graph's homomorphisms."""
    index = dict(zip(graph.roots, at, strict=True))
    # The vertex to sum out next always has the largest index that is left.
    inner = range(first, first + graph.order - len(at))
    index |= zip(_elimination_order(graph), reversed(inner), strict=True)
    pairs = sorted((min(index[u], index[v]), max(index[u], index[v])) for u, v in graph.edges)
    factors = [Factor(A, (i,), (j,)) for i, j in pairs if (i, j) not in masked]
    for v in reversed(inner):
        summed = _sum_out(v, [factor for factor in factors if v in factor.indices])
        factors = [summed, *(factor for factor in factors if v not in factor.indices)]
    return factors


def _elimination_order(graph: Small) -> list[int]:
    """The order in which to sum out the non-root vertices: least degree first, then least fill."""
    near = {v: {u for u in range(graph.order) if graph.adjacent(u, v)} for v in range(graph.order)}

    def cost(v: int) -> tuple[int, int]:
        return len(near[v]), sum(w not in near[u] for u, w in combinations(near[v], 2))

    order = []
    while left := [v for v in near if v not in graph.roots]:
        order.append(v := min(left, key=cost))
        around = near.pop(v)
        for u in around:
            near[u] = (near[u] | around) - {u, v}
    return order


def _sum_out(v: int, factors: list[Factor]) -> Factor:
    """Multiply the factors and sum over the index `v`, which is the last index of each."""
    others = tuple(sorted({i for factor in factors for i in factor.indices} - {v}))
    if not others:
        return Factor(one.T @ _joined(factors, (v,), ()), (), ())
    every = (*others, v)
    if any(factor.rows == every for factor in factors):
        # One factor is a column on all the indices already, so the rest join it in that form.
        return Factor(_selector(every, others).T @ _joined(factors, every, ()), others, ())
    # An index that shares only two-index factors with `v` can be the column of a matrix product.
    last = others[-1]
    plain = all(factor.indices == (last, v) for factor in factors if last in factor.indices)
    cols = (last,) if plain and len(others) > 1 else ()
    rows = others[:-1] if cols else others
    right = [factor for factor in factors if factor.indices == (*cols, v)]
    left = sorted((f for f in factors if f.indices != (*cols, v)), key=lambda f: -len(f.indices))
    second = entrywise(_reshaped(factor, cols, (v,)).T for factor in right) if right else one
    return Factor(_joined(left, rows, (v,)) @ second, rows, cols)


def _joined(factors: Iterable[Factor], rows: Indices, cols: Indices) -> Expression:
    """The entry-wise product of the factors, as a matrix indexed by `rows` and `cols`."""
    placed = [_broadcast(factor, rows, cols) for factor in factors]
    if placed:
        return entrywise(placed)
    if len(rows) <= 1 and len(cols) <= 1:
        return Ones(VERTEX * len(rows), VERTEX * len(cols))
    return _ones(rows) @ _ones(cols).T


def _broadcast(factor: Factor, rows: Indices, cols: Indices) -> Expression:
    """Broadcast the factor to a matrix indexed by `rows` and `cols`."""
    own_rows = tuple(i for i in rows if i in factor.indices)
    own_cols = tuple(i for i in cols if i in factor.indices)
    matrix = _spread(_reshaped(factor, own_rows, own_cols), own_rows, rows)
    return matrix if own_cols == cols else _spread(matrix.T, own_cols, cols).T


def _spread(matrix: Expression, own: Indices, rows: Indices) -> Expression:
    """Broadcast a matrix whose rows are indexed by `own` to the larger set of indices `rows`."""
    if own == rows:
        return matrix
    if not own:
        return _ones(rows) @ matrix
    start, stop = rows.index(own[0]), rows.index(own[-1]) + 1
    if stop - start == len(own):
        return kronecker([*[one] * start, matrix, *[one] * (len(rows) - stop)])
    return _selector(rows, own) @ matrix


def _reshaped(factor: Factor, rows: Indices, cols: Indices) -> Expression:
    """Reshape a factor's matrix so that `rows` index its rows and `cols` its columns."""
    matrix = factor.matrix
    if factor.rows == rows:
        return matrix
    column = matrix if not factor.cols else Vec(matrix) if factor.rows else matrix.T
    if not rows or not cols:
        return column if rows else column.T
    repeated = (column @ _ones(cols).T) * _selector(rows + cols, cols)
    return _selector(rows + cols, rows).T @ repeated


def _selector(indices: Indices, kept: Indices) -> Expression:
    """The 0-1 matrix with a 1 where the column's tuple is the `kept` part of the row's tuple."""
    return kronecker(Id if i in kept else one for i in indices)


def _ones(indices: Indices) -> Expression:
    return kronecker([one] * len(indices))
