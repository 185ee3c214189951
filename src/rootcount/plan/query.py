"""`Query`, the planner's input: patterns with marks, and how their copies are counted."""

from collections.abc import Iterator
from itertools import combinations, permutations
from typing import NamedTuple

from rootcount.patterns.completions import WEIGHTS, forbidden
from rootcount.patterns.counting import PLAIN, Counting
from rootcount.patterns.marks import Demand, Mark, both_ways, tidy, without_reverses
from rootcount.patterns.pattern import Pattern
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import automorphism_count, canonical
from rootcount.plan.tables import Kind, kind_of


class Query(NamedTuple):
    """The patterns to count, one for each column, and how. All have equally many roots."""

    patterns: tuple[Small, ...]
    counting: Counting = PLAIN
    #: The two roots are an edge in either direction.
    per_edge: bool = False
    #: The names of the types that marks give by number. A plan does not depend on them.
    types: tuple[str, ...] = ()
    #: Whether to list the copies of the one pattern, instead of counting them.
    lists: bool = False

    def __hash__(self) -> int:
        # Hashing all the patterns of a census would be a good part of a small call.
        return hash((len(self.patterns), self.patterns[-1], self.counting))

    @property
    def kind(self) -> Kind:
        kind = kind_of(self.patterns[0])
        is_mixed = kind is Kind.ARC and not all(p.adjacent(*p.roots) for p in self.patterns)
        return Kind.TUPLE if is_mixed else kind

    @property
    def induced(self) -> bool:
        return self.counting.induced

    @property
    def roots_may_meet(self) -> bool:
        """Whether a map may send several roots to one vertex."""
        return self.counting.homomorphisms

    def demanded(self, pattern: Small) -> Small:
        """The pattern with marks that forbid reverse arcs, if the query is induced."""
        return pattern.marked(without_reverses(pattern.marks)) if self.induced else pattern

    def directions(self, pattern: Small) -> list[Small]:
        """The rooted patterns whose counts add up to the pattern's column."""
        pattern = self.demanded(pattern)
        turns = [pattern.roots, pattern.roots[::-1]] if self.per_edge else [pattern.roots]
        return list(dict.fromkeys(canonical(pattern.rooted(*roots)) for roots in turns))

    def with_absences(self, pattern: Small) -> Small:
        """The pattern with a mark on each edge or arc that must be absent, for a probability."""
        pairs, is_directed = range(pattern.order), any(m.demand in _ARROWS for m in pattern.marks)
        marks = [m for m in pattern.marks if not (is_directed and m.demand is Demand.APART)]
        if is_directed:
            needed = {mark.at for mark in pattern.marks if mark.demand is Demand.ARC}
            apart = {mark.at for mark in pattern.marks if mark.demand is Demand.APART}
            barred = set(permutations(pairs, 2)) - needed if self.induced else apart
            marks += [Mark(arc, Demand.NO_ARC) for arc in barred]
        elif self.induced:
            missing = (pair for pair in combinations(pairs, 2) if not pattern.adjacent(*pair))
            marks += [mark for u, v in missing for mark in both_ways(u, v, Demand.APART)]
        return pattern.marked(tidy(marks))

    def value_factors(self, pattern: Small) -> tuple[int, int]:
        """(m, k), where a copy's value is a product of k factors, each a weight's m-th root."""
        root, count = weight_factors(pattern)
        if self.counting.is_probability:
            count += len(forbidden(self.with_absences(pattern), True))
        return root, count

    def divisor(self, copy: Small) -> int:
        return 1 if self.counting.homomorphisms else automorphism_count(copy)


_ARROWS = Demand.ARC, Demand.NO_ARC


def weight_factors(pattern: Small) -> tuple[int, int]:
    """(m, k), where the pattern's marks multiply k factors, each the m-th root of a weight."""
    # A value on an edge has a mark on each arc.
    values = [
        m
        for m in pattern.marks
        if m.demand is Demand.VALUE or (m.demand is Demand.EDGE_VALUE and m.at[0] < m.at[1])
    ]
    return values[0].number if values else WEIGHTS, sum(m.power for m in values)


def query_of(patterns: tuple[Pattern, ...], counting: Counting = PLAIN) -> Query:
    induced, weighted = counting.induced, counting.weighted
    types: dict[str, int] = {}

    def number(name: str) -> int:
        return types.setdefault(name, len(types))

    def marks(pattern: Pattern) -> Iterator[Mark]:
        for v, name in enumerate(pattern.vertex_types):
            if name is not None:
                yield Mark((v,), Demand.VERTEX, number(name))
        yield from (Mark(arc, Demand.ARC) for arc in pattern.arcs)
        yield from (Mark((u, v), Demand.ARC, number(name)) for u, v, name in pattern.arc_types)
        for u, v, name in pattern.edge_types:
            yield from both_ways(u, v, Demand.EITHER, number(name))
        for u, v in pattern.non_edges:
            yield from both_ways(u, v, Demand.APART)
        yield from (Mark(arc, Demand.NO_ARC) for arc in pattern.non_arcs)
        # `demanded` forbids every reverse. A mark that all edges meet keeps the written ones apart,
        # so that the pattern gains no symmetry.
        for u, v in pattern.non_arcs if induced else ():
            if (v, u) in pattern.arcs:
                yield from both_ways(u, v, Demand.EITHER)
        # The geometric mean of m weights is the product of their m-th roots.
        root = len(pattern.arcs or pattern.edges) if weighted == "intensity" else WEIGHTS
        for u, v in pattern.arcs if weighted else ():
            yield Mark((u, v), Demand.VALUE, root)
        for u, v in pattern.edges if weighted and not pattern.arcs else ():
            yield from both_ways(u, v, Demand.EDGE_VALUE, root)

    smalls = tuple(Small.of(p.order, p.edges, p.roots).marked(tidy(marks(p))) for p in patterns)
    return Query(smalls, counting, patterns[0].per_edge, tuple(types))
