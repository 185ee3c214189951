"""Expand each column of a query into numbers of copies, and each of those into terms."""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from rootcount.patterns.completions import forbidden, forbidden_terms, induced_terms, state_terms
from rootcount.patterns.marks import SIZES, Demand, Mark, tidy
from rootcount.patterns.quotients import Combination, homomorphism_terms
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import automorphism_count, canonical
from rootcount.plan.query import Query, weight_factors
from rootcount.plan.strategy import USUAL, Strategy
from rootcount.plan.terms.distinct import as_terms, terms


class Expansion(NamedTuple):
    query: Query
    strategy: Strategy = USUAL

    @property
    def patterns(self) -> tuple[Small, ...]:
        """The query's patterns, without the marks that the strategy makes needless."""
        return _by_sides(self.query) if self.strategy.two_sided else self.query.patterns

    def rules_out(self, pattern: Small) -> bool:
        """Rule *leave out odd cycles*: whether the pattern has one, and the host has none."""
        return self.strategy.bipartite and not pattern.is_bipartite

    def copies(self, pattern: Small) -> Combination:
        """The pattern's column as a combination of numbers of copies that forbid no edge."""
        found: Counter[Small] = Counter()
        for rooted in self.query.directions(pattern):
            found.update(self._without_forbidden(rooted))
        if not ((states := self.strategy.states) and states.arcs):
            return found
        split: Counter[Small] = Counter()
        for copy, times in found.items():
            split.update({c: times * n for c, n in state_terms(copy, states.arcs).items()})
        return split

    def terms(self, copy: Small) -> Combination:
        """The maps of a pattern from `copies`, as a combination of terms."""
        homomorphisms = self.query.counting.homomorphisms
        if self.strategy.twins:
            maps = {copy: 1} if homomorphisms else homomorphism_terms(copy)
            found = as_terms({_with_sizes(each): times for each, times in maps.items()})
        else:
            found = as_terms({copy: 1}) if homomorphisms else terms(copy)
        return {term: n for term, n in found.items() if not self.rules_out(term)}

    def _without_forbidden(self, pattern: Small) -> Combination:
        query, bipartite = self.query, self.strategy.bipartite
        if self.rules_out(pattern):
            return {}
        if query.counting.is_probability:
            # Every term is brought to the fixed-point scale of a product of all the factors.
            whole, (_, count) = query.with_absences(pattern), query.value_factors(pattern)
            times = automorphism_count(whole) // automorphism_count(pattern)
            one = self.strategy.fixed_point_one
            return {
                copy: times * n * one ** (count - weight_factors(copy)[1])
                for copy, n in forbidden_terms(whole, True, bipartite).items()
            }
        if query.induced:
            return induced_terms(pattern, bipartite)
        return forbidden_terms(pattern, False, bipartite) if forbidden(pattern) else {pattern: 1}


def _with_sizes(graph: Small) -> Small:
    """Weight each non-root vertex by the size of its class of twins in the merged host."""
    sizes = (Mark((v,), Demand.VALUE, SIZES) for v in range(graph.order) if v not in graph.roots)
    return canonical(graph.marked(tidy([*graph.marks, *sizes])))


@lru_cache(maxsize=64)
def _by_sides(query: Query) -> tuple[Small, ...]:
    """Rule *the root's side settles the others*: the patterns with only the first root's type."""

    def settled(pattern: Small) -> Small:
        kept = (
            m for m in pattern.marks if m.demand is not Demand.VERTEX or m.at == pattern.roots[:1]
        )
        return pattern.marked(tuple(kept))

    return tuple(map(settled, query.patterns))
