"""Rewrite a pattern that forbids edges as a linear combination of patterns that forbid none.

This is inclusion-exclusion: the copies without an edge are all copies, minus those with it. It lets
the engine count induced copies. If the host graph is `bipartite`, the terms with an odd cycle are
zero and are left out.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, product

from rootcount.patterns.marks import Demand, Mark, PatternMarks, both_ways, moved, tidy
from rootcount.patterns.quotients import Combination
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import automorphism_count, canonical

#: The number of the array that holds the graph's weights. Array m holds their m-th roots.
WEIGHTS = 1


def forbidden(graph: Small, probabilities: bool = False) -> list[Mark]:
    """The marks of the forbidden edges and arcs that inclusion-exclusion must expand, one each.

    A forbidden arc on a pair that is an edge can be tested directly in the host graph, so it is
    left out, unless the weights are `probabilities`.
    """
    return [
        mark
        for mark in graph.marks
        if (mark.demand is Demand.APART and mark.at[0] < mark.at[1])
        or (mark.demand is Demand.NO_ARC and (probabilities or not graph.adjacent(*mark.at)))
    ]


def allowing(graph: Small, barred: Sequence[Mark]) -> Small:
    """A copy of the pattern that no longer forbids the edges or arcs in `barred`."""
    gone = {*barred, *(m._replace(at=m.at[::-1]) for m in barred if m.demand is Demand.APART)}
    return graph.marked(tuple(mark for mark in graph.marks if mark not in gone))


def _as_copies(graph: Small, maps: Combination) -> Combination:
    """Convert the coefficients of an identity between injective maps to one between copies."""
    own = automorphism_count(graph)
    return {other: n * automorphism_count(other) // own for other, n in maps.items() if n}


@lru_cache(maxsize=1 << 14)
def _completions(graph: Small, bipartite: bool) -> Combination:
    """Count, for each supergraph on the same vertices, the sets of added edges that give it."""
    ordered: Counter[Small] = Counter()
    for u, v in combinations(range(graph.order), 2):
        if not graph.adjacent(u, v) and (not bipartite or graph.joined(u, v).is_bipartite):
            ordered.update(_completions(canonical(graph.joined(u, v)), bipartite))
    # Each set of new edges was found once for each of its members.
    return {graph: 1} | {h: ways // (h.size - graph.size) for h, ways in ordered.items()}


def induced_terms(graph: Small, bipartite: bool = False) -> Combination:
    """The induced copies of `graph`, as a signed combination of the copies of its supergraphs."""
    larger = _completions(canonical(allowing(graph, forbidden(graph))), bipartite)
    return _as_copies(graph, {h: (-1) ** (h.size - graph.size) * n for h, n in larger.items()})


@lru_cache(maxsize=1 << 14)
def _expanded(graph: Small, probabilities: bool, bipartite: bool) -> Combination:
    if bipartite and not graph.is_bipartite:
        return {}
    if not (barred := forbidden(graph, probabilities)[:1]):
        return {graph: 1}
    (u, v), is_arc, free = barred[0].at, barred[0].demand is Demand.NO_ARC, allowing(graph, barred)
    there: PatternMarks = (Mark((u, v), Demand.ARC),) if is_arc else ()
    if probabilities:  # an arc that is not there has the weight 0
        there = both_ways(u, v, Demand.EDGE_VALUE, WEIGHTS)
        there = (Mark((u, v), Demand.VALUE, WEIGHTS),) if is_arc else there
    found = Counter(_expanded(canonical(free), probabilities, bipartite))
    larger = free.joined(u, v).marked(tidy(free.marks + there))
    found.subtract(_expanded(canonical(larger), probabilities, bipartite))
    return found


def forbidden_terms(graph: Small, probabilities: bool, bipartite: bool) -> Combination:
    """Expand a pattern's forbidden edges by inclusion-exclusion, into patterns that have none.

    With `probabilities`, a forbidden edge of weight w contributes the factor 1 - w.
    """
    return _as_copies(graph, _expanded(canonical(graph), probabilities, bipartite))


def arc_cases(graph: Small) -> Combination:
    """Split each forbidden arc into two cases: the pair is no edge, or has only the reverse arc."""
    barred = [mark for mark in forbidden(graph) if mark.demand is Demand.NO_ARC]
    found: Counter[Small] = Counter()
    for backwards in product((False, True), repeat=len(barred)):
        case = graph
        for mark, runs_back in zip(barred, backwards, strict=True):
            u, v = mark.at
            apart = tidy(allowing(case, [mark]).marks + both_ways(u, v, Demand.APART))
            case = case.joined(u, v) if runs_back else case.marked(apart)
        found[canonical(case)] += 1
    return _as_copies(graph, found)


@lru_cache(maxsize=1 << 14)
def state_terms(graph: Small, states: tuple[PatternMarks, ...]) -> Combination:
    """Expand a pattern into a sum of patterns in which each edge has exactly one of `states`.

    A state is a combination of directions and types that occurs on an edge of the host graph.
    """

    def choices(u: int, v: int) -> list[PatternMarks]:
        own = moved(tuple(m for m in graph.marks if m.at in ((u, v), (v, u))), {u: 0, v: 1})
        return [
            (
                Mark((u, v), Demand.STATE, number),
                Mark((v, u), Demand.STATE, states.index(moved(state, (1, 0)))),
            )
            for number, state in enumerate(states)
            if set(own) <= set(state)
        ]

    types = tuple(mark for mark in graph.marks if mark.demand is Demand.VERTEX)
    layings = product(*(choices(*edge) for edge in graph.edges))
    return _as_copies(
        graph, Counter(canonical(graph.marked(tidy(sum(on, types)))) for on in layings)
    )
