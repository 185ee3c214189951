"""Build the paper's general formula, which counts any pattern of 6 vertices at an arc.

Split the vertices into the root arc a and two pairs b and c. With K_xy the connection matrix of the
subgraph on the pairs x and y, the count is ((K_ab @ K_bc) * K_ac) 1, divided by the number of
automorphisms.
"""

from itertools import permutations, product

from rootcount.algebra import derivation
from rootcount.algebra.expression import Expression, entrywise, kronecker
from rootcount.algebra.notation import B2, D, Meet, one, outer, ov, rs, un
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import automorphism_count

Pair = tuple[int, int]

# Between disjoint arcs, 1 where an end of the row's arc is adjacent to an end of the column's.
_TAIL, _HEAD = 0, 1
_JOINS = {
    (_HEAD, _TAIL): B2,
    (_HEAD, _HEAD): ov(B2),
    (_TAIL, _TAIL): un(B2),
    (_TAIL, _HEAD): un(ov(B2)),
}


def order_six_formula(pattern: Small) -> Expression:
    """Build the expression that counts a 6-vertex pattern at each arc, or at each vertex pair."""
    a = pattern.roots[0], pattern.roots[1]
    rest = [v for v in range(pattern.order) if v not in a]

    def sparsity(split: tuple[Pair, Pair]) -> tuple[bool, list[int], int]:
        b, c = split
        links = [len(_joins(pattern, x, y)) for x, y in ((a, b), (b, c), (a, c))]
        return pattern.adjacent(*b) and pattern.adjacent(*c), sorted(links), links[0]

    b, c = max((((p, q), (r, s)) for p, q, r, s in permutations(rest)), key=sparsity)
    on = _on_arcs if pattern.adjacent(*b) and pattern.adjacent(*c) else _on_pairs
    return on(pattern, a, b, c) / automorphism_count(pattern)


def _joins(pattern: Small, x: Pair, y: Pair) -> list[Expression]:
    return [
        _JOINS[i, j] for i, j in product((_TAIL, _HEAD), repeat=2) if pattern.adjacent(x[i], y[j])
    ]


def _on_arcs(pattern: Small, a: Pair, b: Pair, c: Pair) -> Expression:
    ab, bc, ac = (entrywise([D, *_joins(pattern, x, y)]) for x, y in ((a, b), (b, c), (a, c)))
    # With no edge between b and c the factor is D itself, which is dense; its complement is not.
    through_b = outer(rs(ab), one) - ab @ Meet if bc is D else ab @ bc
    return rs(through_b * ac)


def _on_pairs(pattern: Small, a: Pair, b: Pair, c: Pair) -> Expression:
    def kappa(x: Pair, y: Pair) -> Expression:
        part = pattern.induced(sum(1 << v for v in x + y), roots=x + y)
        return derivation.derive(part, part.roots[:2], part.roots[2:])

    return ((kappa(a, b) @ kappa(b, c)) * kappa(a, c)) @ kronecker([derivation.one] * 2)
