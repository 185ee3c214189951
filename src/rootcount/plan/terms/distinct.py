"""Write the injective maps of a pattern as a combination of terms that the kernels count.

A term counts homomorphisms that keep each atom's twins distinct, and its detour off its rivals.
That variant is the cheap one: such vertices are counted by falling factorials, and a neighbourhood
too small for them is skipped.
"""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from rootcount.patterns.marks import possible
from rootcount.patterns.quotients import Combination, homomorphism_terms, partitions
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import canonical, move_mask
from rootcount.plan.atoms.cutting import kept_distinct


def as_homomorphisms(term: Small, distinct: Iterable[int]) -> Combination:
    """Write the maps that keep some vertex sets distinct in terms of homomorphism counts."""
    images = [(tuple(range(term.order)), 1)]
    for group in distinct:
        images = [
            (tuple(merge[v] for v in image), value * more)
            for image, value in images
            if move_mask(group, image).bit_count() == group.bit_count()  # sets can overlap
            for merge, more in partitions(term.mapped(image), move_mask(group, image))
        ]
    found: Counter[Small] = Counter()
    for image, value in images:
        if possible((quotient := term.mapped(image)).marks):
            found[canonical(quotient)] += value
    return found


@lru_cache(maxsize=1 << 14)
def _as_homomorphisms(term: Small) -> Combination:
    return as_homomorphisms(term, kept_distinct(term))


def as_terms(homomorphisms: Combination) -> Combination:
    """Rewrite a combination of homomorphism counts as a combination of terms, largest first."""
    owed, found = Counter(homomorphisms), {}
    for order in range(max((graph.order for graph in owed), default=0), 0, -1):
        for term in sorted(term for term in owed if term.order == order):
            if coefficient := owed[term]:
                found[term] = coefficient
                for quotient, value in _as_homomorphisms(term).items():
                    owed[quotient] -= coefficient * value
    return found


@lru_cache(maxsize=1 << 14)
def terms(pattern: Small) -> Combination:
    """The terms of `pattern` with their coefficients, largest first.

    >>> {str(term): c for term, c in terms(Small.of(3, [(0, 1), (0, 2)], [0])).items()}
    {'0-1 0-2 at 0': 1, '0-1 at 0': -1}
    """
    return as_terms(homomorphism_terms(pattern))
