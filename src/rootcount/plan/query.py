"""What is asked: patterns with roots of one kind, and the copies that each column is made of."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, permutations
from typing import NamedTuple

from rootcount.patterns.completions import (
    WEIGHTS,
    forbidden,
    forbidden_terms,
    induced_terms,
    state_terms,
)
from rootcount.patterns.marks import Demand, Mark, PatternMarks, both_ways, tidy, without_reverses
from rootcount.patterns.pattern import Pattern
from rootcount.patterns.quotients import Combination
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import automorphism_count, canonical
from rootcount.plan.atoms import Kind, kind_of
from rootcount.plan.terms import as_terms, terms


class States(NamedTuple):
    """Each vertex and each arc of the host is in exactly one state, so that kernels can tally."""

    #: The numbers of the vertex types. The next state is that of any other.
    vertices: tuple[int, ...]
    #: For each state of the arc (0, 1), all the marks that it meets. Empty if none are asked for.
    arcs: tuple[PatternMarks, ...]


class Query(NamedTuple):
    """One column for each pattern. All have equally many roots."""

    patterns: tuple[Small, ...]
    induced: bool = False
    #: The two roots are an edge in either direction.
    per_edge: bool = False
    #: The names of the types that marks give by number. A plan does not depend on them.
    types: tuple[str, ...] = ()
    #: How a copy is valued. A value's mark numbers the root of the weights that it stands for.
    weighted: str | None = None
    #: Whether to count all maps, and to divide by nothing.
    homomorphisms: bool = False
    #: Whether to list the copies of the one pattern, instead of counting them.
    lists: bool = False
    # A run chooses the others for its host.
    #: How many hubs of one map may each get a graph of their own: see `hubs.py`.
    hubs: int = 0
    #: Whether the host may have so many copies that an expansion is worth a long wait to compile.
    many_copies: bool = False
    #: Whether the host has no odd cycle.
    bipartite: bool = False
    states: States | None = None
    #: With chances, the integer that stands for 1.
    certain: int = 1

    def __hash__(self) -> int:
        # Hashing all the patterns of a census would be a good part of a small call.
        return hash((len(self.patterns), self.patterns[-1], self.induced))

    @property
    def kind(self) -> Kind:
        kind = kind_of(self.patterns[0])
        is_mixed = kind is Kind.ARC and not all(p.adjacent(*p.roots) for p in self.patterns)
        return Kind.TUPLE if is_mixed else kind

    @property
    def chances(self) -> bool:
        return self.weighted == "probability"

    def demanded(self, pattern: Small) -> Small:
        """The pattern with all the marks that a copy must meet, but those that `induced` spares."""
        return pattern.marked(without_reverses(pattern.marks)) if self.induced else pattern

    def directions(self, pattern: Small) -> list[Small]:
        """The rooted patterns whose counts add up to the pattern's column."""
        pattern = self.demanded(pattern)
        turns = [pattern.roots, pattern.roots[::-1]] if self.per_edge else [pattern.roots]
        return list(dict.fromkeys(canonical(pattern.rooted(*roots)) for roots in turns))

    def by_chance(self, pattern: Small) -> Small:
        """The pattern with a mark for each factor 1 - w of its chance."""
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

    def factors(self, pattern: Small) -> tuple[int, int]:
        """Which root of the weights a copy's value is a product of, and how many factors it has."""
        values = [m for m in pattern.marks if m.demand is Demand.VALUE or _is_edge_value(m)]
        barred = forbidden(self.by_chance(pattern), True) if self.chances else []
        return values[0].type if values else WEIGHTS, sum(m.power for m in values) + len(barred)

    def _lifted(self, pattern: Small) -> Combination:
        if self.bipartite and not pattern.is_bipartite:
            return {}
        if self.chances:
            # Every term is brought to the scale of a product of all the factors.
            whole, (_, count) = self.by_chance(pattern), self.factors(pattern)
            times = automorphism_count(whole) // automorphism_count(pattern)
            plain = self._replace(weighted=None)
            return {
                copy: times * n * self.certain ** (count - plain.factors(copy)[1])
                for copy, n in forbidden_terms(whole, True, self.bipartite).items()
            }
        if self.induced:
            return induced_terms(pattern, self.bipartite)
        return (
            forbidden_terms(pattern, False, self.bipartite) if forbidden(pattern) else {pattern: 1}
        )

    def copies(self, pattern: Small) -> Combination:
        """The pattern's column as a combination of numbers of copies that forbid no edge."""
        found: Counter[Small] = Counter()
        for rooted in self.directions(pattern):
            found.update(self._lifted(rooted))
        if not (self.states and self.states.arcs):
            return found
        split: Counter[Small] = Counter()
        for copy, times in found.items():
            split.update({c: times * n for c, n in state_terms(copy, self.states.arcs).items()})
        return split

    def terms(self, copy: Small) -> Combination:
        """The maps of one of the `copies`. Rule *leave out odd cycles*, where the host has none."""
        found = as_terms({copy: 1}) if self.homomorphisms else terms(copy)
        return {t: n for t, n in found.items() if t.is_bipartite} if self.bipartite else found

    def divisor(self, copy: Small) -> int:
        return 1 if self.homomorphisms else automorphism_count(copy)


_ARROWS = Demand.ARC, Demand.NO_ARC


def _is_edge_value(mark: Mark) -> bool:
    """One of the two marks of such a value."""
    return mark.demand is Demand.EDGE_VALUE and mark.at[0] < mark.at[1]


def query_of(
    patterns: tuple[Pattern, ...],
    induced: bool,
    weighted: str | None = None,
    homomorphisms: bool = False,
) -> Query:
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
    return Query(smalls, induced, patterns[0].per_edge, tuple(types), weighted, homomorphisms)
