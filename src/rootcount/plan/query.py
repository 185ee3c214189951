"""What is asked: patterns with roots of one kind, and the copies that each column is made of."""

from collections import Counter
from collections.abc import Iterator
from math import comb
from typing import NamedTuple

from rootcount.patterns.marks import ANY, Demand, Mark, tidy, without_reverses
from rootcount.patterns.pattern import MAX_ORDER, Pattern
from rootcount.patterns.quotients import Combination, induced_terms, state_terms
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import automorphism_count, canonical
from rootcount.plan.atoms import Kind, cut, factors, kind_of
from rootcount.plan.stages import with_weights
from rootcount.plan.terms import terms

#: Plain patterns up to this order always expand. So do those of the next, if there are many of
#: them or of their copies.
CENSUS_ORDER, _LARGEST_CENSUS, _CENSUS_PATTERNS = 6, 7, 50
#: Induced patterns that lack more edges than this have too many completions; small ones, twice as
#: many.
_MOST_NON_EDGES = 3
_MOST_TERMS = 2500
_MOST_LARGE_ATOMS = 32
#: A term at a tuple of roots is an atom of its own, with a kernel to compile. So many are
#: allowed for each vertex past the census, since visiting copies soon costs far more than that.
_MOST_TUPLE_TERMS = 150
#: Marks break an atom's symmetries, and each way to lay them on it is a product in its loops.
_MOST_LAYINGS, _MOST_LAYINGS_IN_ALL = 120, 4000
#: This many patterns with arrows, of at most this order, are counted by the states of their edges.
_STATE_PATTERNS, _STATE_ORDER = 12, 4


class Query(NamedTuple):
    """One column for each pattern. All have equally many roots."""

    patterns: tuple[Small, ...]
    induced: bool = False
    #: The two roots are an edge in either direction.
    per_edge: bool = False
    #: The names of the types that marks give by number. A plan does not depend on them.
    types: tuple[str, ...] = ()
    #: How many hubs of one map may each get a graph of their own: see `hubs.py`.
    hubs: int = 0
    #: Whether the host may have so many copies that an expansion is worth a long wait to compile.
    many_copies: bool = False
    #: Whether to list the copies of the one pattern, instead of counting them.
    lists: bool = False

    def __hash__(self) -> int:
        # Hashing all the patterns of a census would be a good part of a small call.
        return hash((len(self.patterns), self.patterns[-1], self.induced))

    @property
    def kind(self) -> Kind:
        kind = kind_of(self.patterns[0])
        is_mixed = kind is Kind.ARC and not all(p.adjacent(*p.roots) for p in self.patterns)
        return Kind.TUPLE if is_mixed else kind

    @property
    def by_states(self) -> bool:
        """Whether each edge is split into its three states, so that all patterns share counts."""
        return (
            len(self.patterns) >= _STATE_PATTERNS
            and all(p.marks and p.order <= _STATE_ORDER for p in self.patterns)
            and all(mark.type == ANY for p in self.patterns for mark in p.marks)
            and self.kind is not Kind.TUPLE
        )

    @property
    def is_census(self) -> bool:
        """Whether the patterns are so many and so small that they share most of their terms."""
        plain = (not p.marks and p.order <= _LARGEST_CENSUS for p in self.patterns)
        many = len(self.patterns) >= _CENSUS_PATTERNS and self.kind is not Kind.TUPLE
        return self.by_states or (many and all(plain))

    def demanded(self, pattern: Small) -> Small:
        """The pattern with all the marks that a copy must meet."""
        return pattern.marked(without_reverses(pattern.marks)) if self.induced else pattern

    def directions(self, pattern: Small) -> list[Small]:
        """The rooted patterns whose counts add up to the pattern's column."""
        pattern = self.demanded(pattern)
        turns = [pattern.roots, pattern.roots[::-1]] if self.per_edge else [pattern.roots]
        return list(dict.fromkeys(canonical(pattern.rooted(*roots)) for roots in turns))

    def copies(self, pattern: Small, by_states: bool = False) -> Combination:
        """The pattern's column as a combination of numbers of copies, not induced."""
        found: Counter[Small] = Counter()
        for rooted in self.directions(pattern):
            found.update(induced_terms(rooted) if self.induced else {rooted: 1})
        if not by_states:
            return found
        split: Counter[Small] = Counter()
        for copy, coefficient in found.items():
            split.update({exact: coefficient * n for exact, n in state_terms(copy).items()})
        return split

    def visited(self) -> list[Small]:
        """The patterns that do without the expansion."""
        found: list[Small] = []
        for pattern in [] if self.is_census else sorted(set(self.patterns), key=_longest_first):
            # Beside the search for a longer cycle, that for a shorter one costs little.
            is_shorter = pattern.is_cycle and any(_extends(other, pattern) for other in found)
            if is_shorter or self.is_direct(pattern):
                found.append(pattern)
        return found[::-1]

    def is_pivoted(self, pattern: Small) -> bool:
        large = pattern.order > CENSUS_ORDER and pattern.is_clique
        return large and not pattern.marks and kind_of(pattern) is not Kind.TUPLE

    def depends_on_copies(self, pattern: Small) -> bool:
        """Whether the expansion is slow to compile, and so only for a host with many copies."""
        if pattern.marks:
            return _LARGEST_CENSUS < pattern.order <= MAX_ORDER
        is_sparse = comb(pattern.order, 2) - pattern.size > _MOST_NON_EDGES
        return self.induced and is_sparse and pattern.order == _LARGEST_CENSUS

    def is_direct(self, pattern: Small) -> bool:
        """Whether to do without the expansion, because it would take too long to compile."""
        tuples, small = self.kind is Kind.TUPLE, pattern.order <= CENSUS_ORDER
        if pattern.order > MAX_ORDER or self.is_pivoted(pattern):
            return True
        if self.depends_on_copies(pattern) and not self.many_copies:
            return True
        if pattern.order <= _LARGEST_CENSUS and not tuples and not pattern.marks:
            return False
        non_edges = comb(pattern.order, 2) - pattern.size
        if self.induced and non_edges > _MOST_NON_EDGES * (2 if small and not tuples else 1):
            return True
        if pattern.marks and pattern.is_clique and pattern.order > 3:
            return True  # a clique's nest visits each copy anyway, and this one heeds the marks
        expansion = {term for copy in self.copies(pattern) for term in terms(copy)}
        most = _MOST_TUPLE_TERMS * max(pattern.order - CENSUS_ORDER, 1) if tuples else _MOST_TERMS
        if len(expansion) > most:
            return True
        counted = with_weights(w.factor for term in expansion for w in factors(term, self.kind))
        layings = [_layings(factor) for factor in counted if factor.marks]
        if max(layings, default=0) > _MOST_LAYINGS or sum(layings) > _MOST_LAYINGS_IN_ALL:
            return True
        atoms = {cut(factor)[0] for factor in counted}
        return sum(atom.order > CENSUS_ORDER for atom in atoms) > _MOST_LARGE_ATOMS


def query_of(patterns: tuple[Pattern, ...], induced: bool) -> Query:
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
            yield from (Mark(at, Demand.EITHER, number(name)) for at in ((u, v), (v, u)))

    smalls = tuple(Small.of(p.order, p.edges, p.roots).marked(tidy(marks(p))) for p in patterns)
    return Query(smalls, induced, patterns[0].per_edge, tuple(types))


def _extends(cycle: Small, shorter: Small) -> bool:
    def demands(pattern: Small) -> set[tuple[Demand, int]]:
        return {(mark.demand, mark.type) for mark in pattern.marks}

    return cycle.is_cycle and cycle.order > shorter.order and demands(cycle) == demands(shorter)


def _longest_first(pattern: Small) -> tuple[int, Small]:
    return -pattern.order, pattern


def _layings(factor: Small) -> int:
    """About how many ways there are to lay a factor's marks on its atom."""
    whole = factor if kind_of(factor) is Kind.TUPLE else factor.rooted()
    return max(automorphism_count(cut(factor)[0]) // automorphism_count(whole), 1)
