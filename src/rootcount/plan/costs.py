"""How often a loop runs on the model graph, and what it costs."""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from rootcount.patterns.small import members
from rootcount.plan.constraints import Constraints
from rootcount.plan.model import Expected, Model, reaches, summed
from rootcount.plan.nest import Domain, Space
from rootcount.plan.shapes import ANCHOR

# Costs in cycles, roughly.
ENTER = 10.0  # start a loop, and mispredict its end
VISIT = 2.0  # take a vertex from a list
EXTRACT = 4.0  # take a vertex from a bit set
BLOCK = 1.5  # intersect 64 bits
SCATTER = 3.0  # list a key of a table, and clear it later
LANE = 1.5  # add to one of its lanes
LOOKUP = 1.0  # read a table, or the length of a row
INDEX = 1.5  # a nest's share of listing a far vertex as a neighbour of a near one
REVERSE = 2.0  # the factor on loops that run again for the reverse pass


class Filter(NamedTuple):
    """A test that bound vertices have passed: that `vertex`, in `domain`, has enough places.

    With `summing`, that the table which sums those vertices has an entry for the key `vertex`.
    """

    vertex: int
    domain: Domain
    summing: int = 0
    bound: int = 0


@dataclass(frozen=True, eq=False)
class Scope:
    """The vertices bound so far, and how often the innermost of their loops runs its body."""

    outer: "Scope | None"
    vertex: int
    bound: int
    filters: frozenset[Filter]
    runs: Expected
    total: float

    def up_to(self, vertices: int) -> "Scope":
        """The outermost scope that binds those of `vertices` that this one does."""
        scope = self
        while scope.outer and not vertices >> scope.vertex & 1:
            scope = scope.outer
        return scope


class Costs:
    def __init__(self, constraints: Constraints, model: Model, lanes: int) -> None:
        """`lanes` is how many differently weighted counts the nest carries."""
        self.rules, self.model = constraints, model
        self.scatter = SCATTER + LANE * lanes
        self.maps = cache(self._maps)
        self.chance = cache(self._chance)
        self.runs = cache(self._runs)
        self.size = cache(self._size)

    def _size(self, vertex: int, domain: Domain, bound: int) -> Expected:
        """The size of a domain, with the bound vertices that are known to lie in it."""
        size = self.model.size(vertex, domain)
        again = self.rules.inside(domain) & bound & ~self.rules.distinct[vertex]
        return size + self.model.same(vertex, members(again)[0]) if again else size

    def _maps(self, bound: int) -> Expected:
        """The expected number of maps of these vertices."""
        last = bound.bit_length() - 1
        rest = bound ^ 1 << last
        size = self.size(last, self.rules.domain(last, rest), rest)
        return self.maps(rest) * size if rest else size

    def _chance(self, test: Filter, known: int) -> Expected:
        if not test.summing:
            length = self.model.length(test.vertex, test.domain)
            return reaches(length, self.rules.least(test.domain) - known)
        entry, bound = np.ones(()), test.bound
        for v in members(test.summing):
            entry = entry * self.model.size(v, self.rules.domain(v, bound))
            bound |= 1 << v
        return reaches(summed(entry, *members(test.summing)), 1)

    def _runs(self, bound: int, filters: frozenset[Filter]) -> tuple[Expected, float]:
        """Tests are far from independent in a clustered graph, so only the strictest counts."""
        chance = np.ones(())
        for test in filters:
            known = self.rules.most_distinct(self.rules.inside(test.domain) & bound)
            chance = np.minimum(chance, self.chance(test, 0 if test.summing else known))
        runs = self.maps(bound) * chance
        return runs, float(runs.sum())

    def scope(self, outer: Scope | None, vertex: int, tests: list[Filter]) -> Scope:
        bound = (outer.bound if outer else 0) | 1 << vertex
        rules = self.rules
        filters = frozenset(
            test
            for test in (*tests, *(outer.filters if outer else ()))
            if (test.summing and not test.summing & bound)
            or (
                not test.summing
                and rules.least(test.domain)
                > rules.most_distinct(rules.inside(test.domain) & bound)
            )
        )
        return Scope(outer, vertex, bound, filters, *self.runs(bound, filters))

    def anchor(self) -> Scope:
        order = self.rules.graph.order
        spaces = (Space.NEAR, Space.LOWER) if order > 1 else ()
        return self.scope(None, ANCHOR, [Filter(1, Domain(space)) for space in spaces])

    def _scan(self, scope: Scope, vertex: int, domain: Domain) -> float:
        """The cost of intersecting the blocks of the innermost row, and of building its view."""
        if not domain.rows:
            return 0.0
        row = scope.up_to(sum(1 << row for row in domain.rows)).vertex
        cost = 0.0
        if len(domain.rows) > 1:
            blocks = self.model.blocks(vertex, domain._replace(rows=(row,)))
            cost += BLOCK * float((scope.runs * blocks).sum())
        return cost + self._indexing(scope, vertex, domain.space, row)

    def _indexing(self, scope: Scope, vertex: int, space: Space, row: int) -> float:
        if space is Space.ALL or self.rules.graph.adjacent(ANCHOR, row):
            return 0.0
        near = self.model.size(vertex, Domain(space))
        far = self.model.size(row, self.rules.domain(row, 1 << ANCHOR)._replace(rows=(vertex,)))
        return INDEX * float((scope.up_to(0).runs * near * far).sum())

    def walk(self, scope: Scope, vertex: int, domain: Domain) -> float:
        """Visit each vertex of a domain."""
        each = EXTRACT if len(domain.rows) > 1 else VISIT
        visits = self.scope(scope, vertex, []).total
        return ENTER * scope.total + self._scan(scope, vertex, domain) + each * visits

    def walk_keys(self, scope: Scope, inside: Scope) -> float:
        return ENTER * scope.total + VISIT * inside.total

    def walk_owners(self, scope: Scope, test: Filter) -> float:
        """Visit the vertices that a view lists. `test` names their row in it."""
        (vertex,) = test.domain.rows
        places = self.model.size(vertex, self.rules.domain(vertex, 1 << ANCHOR))
        listed = reaches(
            self.model.length(test.vertex, test.domain), min(self.rules.least(test.domain), 2)
        )
        visits = float((scope.runs * places * listed).sum())
        return (
            ENTER * scope.total
            + VISIT * visits
            + self._indexing(scope, test.vertex, test.domain.space, vertex)
        )

    def count(self, scope: Scope, vertex: int, domain: Domain) -> float:
        """Count a domain without a visit."""
        by_blocks = len(domain.rows) > 1 or domain.bound is not None
        return (ENTER / 2 if by_blocks else LOOKUP) * scope.total + self._scan(
            scope, vertex, domain
        )
