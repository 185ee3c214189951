"""Choose the patterns to count by visiting each copy, since expanding them would be too slow."""

from collections import Counter
from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

from rootcount.errors import LimitError
from rootcount.patterns.completions import arc_cases, forbidden
from rootcount.patterns.marks import Demand
from rootcount.patterns.pattern import MAX_ORDER
from rootcount.patterns.quotients import homomorphism_terms
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import automorphism_count
from rootcount.plan.atoms.cutting import cut, factors
from rootcount.plan.atoms.stages import with_weights
from rootcount.plan.query import Query
from rootcount.plan.tables import Kind, kind_of
from rootcount.plan.terms.expansion import Expansion

#: Plain patterns up to this order always expand. So do those of the next, if there are many of
#: them or of their copies.
CENSUS_ORDER, _LARGEST_CENSUS, _CENSUS_PATTERNS = 6, 7, 50
#: Patterns that must lack more edges than this have too many completions; small ones, twice as
#: many.
_MOST_NON_EDGES = 3
#: Probabilities are always expanded, and each missing edge or arc doubles the terms.
_MOST_LACKS = 10
_MOST_TERMS = 2500
_MOST_LARGE_ATOMS = 32
#: A term at a tuple of roots is an atom of its own, with a kernel to compile. So many are
#: allowed for each vertex past the census, since visiting copies soon costs far more than that.
_MOST_TUPLE_TERMS = 150
#: Marks break an atom's symmetries, and each way to lay them on it is a product in its loops.
_MOST_LAYINGS, _MOST_LAYINGS_IN_ALL = 120, 4000


class Visit(NamedTuple):
    """A pattern that is counted by one nest or pivoting job of its own, without expansion."""

    pattern: Small
    induced: bool
    per_edge: bool


def _is_plain(pattern: Small) -> bool:
    """Whether a pattern has no marks, other than vertex types on its roots."""
    on_roots = (m.demand is Demand.VERTEX and m.at[0] in pattern.roots for m in pattern.marks)
    return all(on_roots)


def is_census(expansion: Expansion) -> bool:
    """Whether the query is like a census: so many small patterns that most terms are shared."""
    patterns = expansion.patterns
    plain = (_is_plain(p) and p.order <= _LARGEST_CENSUS for p in patterns)
    many = len(patterns) >= _CENSUS_PATTERNS and expansion.query.kind is not Kind.TUPLE
    return expansion.strategy.states is not None or (many and all(plain))


def is_pivoted(pattern: Small) -> bool:
    large = pattern.order > CENSUS_ORDER and pattern.is_clique
    return large and not pattern.marks and kind_of(pattern) is not Kind.TUPLE


def _lacks(expansion: Expansion, pattern: Small) -> int:
    """How many forbidden edges the expansion would have to add."""
    pairs = [mark.at for mark in forbidden(pattern)]
    if expansion.query.induced:
        pairs = [at for at in combinations(range(pattern.order), 2) if not pattern.adjacent(*at)]
    return sum(not expansion.rules_out(pattern.joined(*at)) for at in pairs)


def depends_on_copies(expansion: Expansion, pattern: Small) -> bool:
    """Whether a pattern's expansion is so slow to compile that it pays only with many copies."""
    query = expansion.query
    if query.counting.homomorphisms:
        return False
    if pattern.order <= CENSUS_ORDER:
        is_sparse = not _is_plain(pattern) and _lacks(expansion, pattern) > 2 * _MOST_NON_EDGES
        return is_sparse and query.kind is not Kind.TUPLE and not query.counting.is_probability
    if not _is_plain(pattern):
        return _LARGEST_CENSUS < pattern.order <= MAX_ORDER
    return pattern.order == _LARGEST_CENSUS and _lacks(expansion, pattern) > _MOST_NON_EDGES


def is_direct(expansion: Expansion, pattern: Small) -> bool:
    query, strategy = expansion
    tuples, small = query.kind is Kind.TUPLE, pattern.order <= CENSUS_ORDER
    if expansion.rules_out(pattern):
        return False  # its expansion is empty
    if pattern.order > MAX_ORDER or is_pivoted(pattern):
        return True
    if not _is_plain(pattern) and pattern.is_clique and pattern.order > 3:
        return True  # a clique's nest visits each copy anyway, and this one heeds the marks
    if query.counting.homomorphisms:
        return False
    if depends_on_copies(expansion, pattern) and not strategy.many_copies:
        return True
    if small and depends_on_copies(expansion, pattern):
        return False
    if pattern.order <= _LARGEST_CENSUS and not tuples and _is_plain(pattern):
        return False
    most_lacks = _MOST_NON_EDGES * (2 if small and not tuples else 1)
    if not query.counting.is_probability and _lacks(expansion, pattern) > most_lacks:
        return True
    most = _MOST_TUPLE_TERMS * max(pattern.order - CENSUS_ORDER, 1) if tuples else _MOST_TERMS
    terms: set[Small] = set()
    for copy in expansion.copies(pattern):
        # A copy has nearly as many terms as quotients, which are much sooner found.
        if len(homomorphism_terms(copy)) > 2 * most and not strategy.bipartite:
            return True
        terms.update(expansion.terms(copy))
        if len(terms) > most:
            return True
    counted = with_weights(w.factor for term in terms for w in factors(term, query.kind))
    layings = [_layings(factor) for factor in counted if factor.marks]
    if max(layings, default=0) > _MOST_LAYINGS or sum(layings) > _MOST_LAYINGS_IN_ALL:
        return True
    atoms = {cut(factor)[0] for factor in counted}
    return sum(atom.order > CENSUS_ORDER for atom in atoms) > _MOST_LARGE_ATOMS


def check_size(query: Query) -> None:
    """Raise `LimitError` for a pattern that can be neither expanded nor visited."""
    counting = query.counting
    for pattern in query.patterns if counting.is_probability or counting.homomorphisms else ():
        lacks = forbidden(query.with_absences(pattern), True) if counting.is_probability else []
        if len(lacks) > _MOST_LACKS:
            raise LimitError(
                f"a probability takes at most {_MOST_LACKS} edges or arcs that must be missing, "
                f"and a pattern of {pattern.order} vertices here has more; count smaller patterns, "
                "as with a lower --max-length, or drop --induced (induced=) or forbidden edges"
            )
        if counting.homomorphisms and pattern.order > MAX_ORDER and query.kind is Kind.TUPLE:
            raise LimitError(
                f"homomorphisms of more than {MAX_ORDER} vertices are counted in all, at a vertex "
                "or at an edge; use such roots, or a shorter cycle"
            )


def visited(expansion: Expansion) -> list[Small]:
    query, patterns = expansion.query, set(expansion.patterns)
    if expansion.strategy.twins:  # they are merged only where no pattern is visited
        return []
    found: list[Small] = []
    for pattern in [] if is_census(expansion) else sorted(patterns, key=_longest_first):
        # Beside the search for a longer cycle, that for a shorter one costs little.
        is_shorter = pattern.is_cycle and any(_extends(other, pattern) for other in found)
        is_shorter &= not query.counting.homomorphisms and not expansion.rules_out(pattern)
        if is_shorter or is_direct(expansion, pattern):
            found.append(pattern)
    return found[::-1]


def visits(expansion: Expansion, pattern: Small) -> Mapping[Visit, int]:
    """A visited pattern's column as a combination of visits, which cannot forbid an arc."""
    query = expansion.query
    if query.counting.is_probability and forbidden(query.with_absences(pattern), True):
        return {Visit(copy, False, False): n for copy, n in expansion.copies(pattern).items()}
    if query.induced or all(mark.demand is Demand.APART for mark in forbidden(pattern)):
        is_clique = query.counting.homomorphisms and pattern.is_clique
        times = automorphism_count(pattern) if is_clique else 1
        return {Visit(query.demanded(pattern), query.induced, query.per_edge): times}
    found: Counter[Visit] = Counter()
    for rooted in query.directions(pattern):
        found.update({Visit(case, False, False): n for case, n in arc_cases(rooted).items()})
    return found


def _extends(cycle: Small, shorter: Small) -> bool:
    def demands(pattern: Small) -> set[tuple[Demand, int]]:
        return {(m.demand, 0 if m.demand.is_value else m.number) for m in pattern.marks}

    return cycle.is_cycle and cycle.order > shorter.order and demands(cycle) == demands(shorter)


def _longest_first(pattern: Small) -> tuple[int, Small]:
    return -pattern.order, pattern


def _layings(factor: Small) -> int:
    """About how many ways there are to lay a factor's marks on its atom."""
    whole = factor if kind_of(factor) is Kind.TUPLE else factor.rooted()
    return max(automorphism_count(cut(factor)[0]) // automorphism_count(whole), 1)
