"""What is asked: patterns with roots of one kind, and the copies that each column is made of."""

from collections import Counter
from math import comb
from typing import NamedTuple

from rootcount.patterns.quotients import Combination, induced_terms
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import canonical
from rootcount.plan.atoms import Kind, cut, factors, kind_of
from rootcount.plan.stages import with_weights
from rootcount.plan.terms import terms

#: The catalogue's patterns always expand: their terms are the census's.
_CENSUS_ORDER = 6
_MOST_NON_EDGES = 3
_MOST_TERMS = 2500
_MOST_LARGE_ATOMS = 32
#: A term at a tuple of roots is an atom of its own, with a kernel to compile. So many are
#: allowed for each vertex past the census, since visiting copies soon costs far more than that.
_MOST_TUPLE_TERMS = 150


class Query(NamedTuple):
    """One column for each pattern."""

    patterns: tuple[Small, ...]
    induced: bool = False
    #: The two roots are an edge in either direction.
    per_edge: bool = False

    @property
    def kind(self) -> Kind:
        return kind_of(self.patterns[0])

    def directions(self, pattern: Small) -> list[Small]:
        """The rooted patterns whose counts add up to the pattern's column."""
        turns = [pattern.roots, pattern.roots[::-1]] if self.per_edge else [pattern.roots]
        return list(dict.fromkeys(canonical(pattern.rooted(*roots)) for roots in turns))

    def copies(self, pattern: Small) -> Combination:
        """The pattern's column as a combination of numbers of copies, not induced."""
        found: Counter[Small] = Counter()
        for rooted in self.directions(pattern):
            found.update(induced_terms(rooted) if self.induced else {rooted: 1})
        return found

    def is_direct(self, pattern: Small) -> bool:
        """Whether to visit the copies, because the expansion would take too long to compile."""
        tuples = self.kind is Kind.TUPLE
        if pattern.order <= _CENSUS_ORDER and not tuples:
            return False
        if self.induced and comb(pattern.order, 2) - pattern.size > _MOST_NON_EDGES:
            return True
        expansion = {term for copy in self.copies(pattern) for term in terms(copy)}
        most = _MOST_TUPLE_TERMS * max(pattern.order - _CENSUS_ORDER, 1) if tuples else _MOST_TERMS
        if len(expansion) > most:
            return True
        counted = with_weights(w.factor for term in expansion for w in factors(term, self.kind))
        atoms = {cut(factor)[0] for factor in counted}
        return sum(atom.order > _CENSUS_ORDER for atom in atoms) > _MOST_LARGE_ATOMS
