"""The cost model by which the search compares loops: expected cycles on the model graph."""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from rootcount.patterns.small import mask_of, members
from rootcount.plan.nests.constraints import Constraints
from rootcount.plan.nests.model import Expected, Model, reaches, summed
from rootcount.plan.nests.nest import Domain, Space
from rootcount.plan.nests.shapes import ANCHOR

# Costs in cycles, roughly.
ENTER = 12.0  # start a loop, and mispredict its end
VISIT = 2.0  # take a vertex from a list
STRAY = 2.0  # and look it up, if it is far
EXTRACT = 14.0  # take a vertex from a bit set
BLOCK = 1.5  # intersect 64 bits
COUNT = 4.0  # start a popcount
LOCAL = 0.3  # the factor on the last three in a view, whose rows mostly have a fixed width
SCATTER = 2.0  # list a key of a table, and clear it later
LANE = 2.0  # add to one lane of a table or of a result
FAR = 3.0  # the factor on that at a far vertex, whose row is less often in the cache
LOOKUP = 1.5  # read a table, or the length of a row
INDEX = 8.0  # list a far vertex as a neighbour of a near one
#: The factor on a table with a root inside, whose loops run again in the reverse pass.
REVERSE = 2.5


def _ease(domain: Domain) -> float:
    return 1.0 if domain.space is Space.ALL else LOCAL


class Workload(NamedTuple):
    #: How many differently weighted counts a nest carries.
    lanes: int
    #: How many atoms share the cost of the anchor's views.
    sharers: int
    #: Whether any count has a weight.
    weighted: bool


class Filter(NamedTuple):
    """A test that an outer loop has made: `domain` is large enough to hold `vertex`.

    With `summing`, the test is that the table which sums those vertices, given `bound`, has an
    entry.

    With `summing`, that the table which sums those vertices, given `bound`, has an entry.
    """

    vertex: int
    domain: Domain
    summing: int = 0
    bound: int = 0


@dataclass(frozen=True, eq=False)
class Scope:
    """A node of the cost model: the vertices bound so far, and how often their loop's body runs."""

    outer: "Scope | None"
    vertex: int
    bound: int
    filters: frozenset[Filter]
    runs: Expected
    total: float

    def up_to(self, vertices: int) -> "Scope":
        """The innermost scope whose loop binds one of `vertices`, or else the anchor's."""
        scope = self
        while scope.outer and not vertices >> scope.vertex & 1:
            scope = scope.outer
        return scope


class Costs:
    def __init__(self, constraints: Constraints, model: Model, load: Workload) -> None:
        self.rules, self.model = constraints, model
        self.lanes, self.sharers, self.weighted = load
        self.maps = cache(self._maps)
        self.chance = cache(self._chance)
        self.runs = cache(self._runs)
        self.missing = cache(self._missing)
        self.indexing = cache(self._indexing)
        spaces = (Space.NEAR, Space.LOWER) if constraints.graph.order > 1 else ()
        self.anchor = self.scope(None, ANCHOR, [Filter(1, Domain(space)) for space in spaces])

    def _maps(self, bound: int) -> Expected:
        """The expected number of maps of the vertices in the mask `bound` into the model graph."""
        rules, last = self.rules, bound.bit_length() - 1
        rest = bound ^ 1 << last
        domain = rules.domain(last, rest)
        size = self.model.size(last, domain)
        if domain.bound is not None and domain.bound in rules.above:
            # The k-th of a chain is below its peers one time in k, not one in two.
            ahead = (rules.chain_of(last) & rest).bit_count()
            size = size * (1 - self.model.same(last, domain.bound) * (1 - 2 / (ahead + 1)))
        if again := rules.inside(domain) & rest & ~rules.distinct[last]:
            size = size + self.model.same(last, members(again)[0])  # it may repeat a bound vertex
        return self.maps(rest) * size if rest else size

    def _missing(self, test: Filter, bound: int) -> int:
        """How many of the distinct vertices that a test requires are still unbound."""
        if test.summing:
            return 0 if test.summing & bound else 1
        rules = self.rules
        return rules.least(test.domain) - rules.most_distinct(rules.inside(test.domain) & bound)

    def _chance(self, test: Filter, missing: int) -> Expected:
        if not test.summing:
            return reaches(self.model.length(test.vertex, test.domain), missing)
        entry, bound = np.ones(()), test.bound
        for v in members(test.summing):
            entry = entry * self.model.size(v, self.rules.domain(v, bound))
            bound |= 1 << v
        return reaches(summed(entry, *members(test.summing)), missing)

    def _runs(self, bound: int, filters: frozenset[Filter]) -> tuple[Expected, float]:
        """The expected runs of a loop's body. Tests correlate, so only the strictest counts."""
        chance = np.ones(())
        for test in filters:
            chance = np.minimum(chance, self.chance(test, self.missing(test, bound)))
        runs = self.maps(bound) * chance
        return runs, float(runs.sum())

    def scope(self, outer: Scope | None, vertex: int, tests: list[Filter]) -> Scope:
        bound = (outer.bound if outer else 0) | 1 << vertex
        every = (*tests, *outer.filters) if outer else tests
        filters = frozenset([test for test in every if self.missing(test, bound) > 0])
        return Scope(outer, vertex, bound, filters, *self.runs(bound, filters))

    def _scan(self, scope: Scope, vertex: int, domain: Domain) -> float:
        """The cost of intersecting the blocks of the innermost row, and of building its view."""
        if not domain.rows:
            return 0.0
        row = scope.up_to(mask_of(domain.rows)).vertex
        cost = self.indexing(vertex, domain.space, row)
        if len(domain.rows) > 1:
            blocks = self.model.blocks(vertex, domain._replace(rows=(row,)))
            cost += BLOCK * _ease(domain) * float((scope.runs * blocks).sum())
        return cost

    def _indexing(self, vertex: int, space: Space, row: int) -> float:
        if space is Space.ALL or self.rules.graph.adjacent(ANCHOR, row):
            return 0.0
        near = self.model.size(vertex, Domain(space))
        far = self.model.size(row, self.rules.domain(row, 1 << ANCHOR)._replace(rows=(vertex,)))
        return INDEX / self.sharers * float((self.anchor.runs * near * far).sum())

    def walk(self, scope: Scope, vertex: int, domain: Domain) -> float:
        """The cost of visiting each vertex of a domain."""
        each = EXTRACT * _ease(domain) if len(domain.rows) > 1 else VISIT
        visits = self.scope(scope, vertex, []).total
        if domain.space is Space.ALL:
            each += STRAY
        return ENTER * scope.total + self._scan(scope, vertex, domain) + each * visits

    def walk_keys(self, scope: Scope, inside: Scope) -> float:
        return ENTER * scope.total + VISIT * inside.total

    def walk_owners(self, scope: Scope, test: Filter) -> float:
        """The cost of visiting the owners that a view lists, whose rows must pass `test`."""
        (vertex,) = test.domain.rows
        places = self.model.size(vertex, self.rules.domain(vertex, 1 << ANCHOR))
        listed = self.chance(test, min(self.rules.least(test.domain), 2))
        visits = float((scope.runs * places * listed).sum())
        building = self.indexing(test.vertex, test.domain.space, vertex)
        return ENTER * scope.total + VISIT * visits + building

    def count(self, scope: Scope, vertex: int, domain: Domain) -> float:
        """The cost of counting a domain's vertices without visiting them."""
        by_blocks = len(domain.rows) > 1 or domain.bound is not None
        each = COUNT * _ease(domain) if by_blocks else LOOKUP
        return each * scope.total + self._scan(scope, vertex, domain)

    def output(self, scope: Scope) -> float:
        """The cost of applying weights, or adding to results, at the scope's vertex."""
        is_near = scope.vertex == ANCHOR or self.rules.graph.adjacent(ANCHOR, scope.vertex)
        return LANE * (1.0 if is_near else FAR) * self.lanes * scope.total

    def scatter(self, scope: Scope) -> float:
        """The cost of adding to an entry of a keyed table, in each run of the scope."""
        return (SCATTER + LANE * self.lanes) * scope.total
