"""Find a cheap loop nest for a shape, by branch and bound over the order of its loops.

Binding a vertex cuts the rest into parts. Each part is summed in place, or summed ahead into a
table keyed by that vertex, as a row of a masked matrix product is. A vertex with no bound
neighbour runs over the keys of such a table.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from math import inf

import numpy as np

from rootcount.patterns.small import components, mask_of, members, neighbours
from rootcount.plan import model
from rootcount.plan.model import Expected, Model, reaches, summed
from rootcount.plan.nest import Domain, Need, Part, Space, Step
from rootcount.plan.shapes import ANCHOR, Breaking, Shape


def _beam(unbound: int) -> int:
    """How many of the cheapest next loops to try. Small parts are searched in full."""
    return 99 if unbound <= 5 else 3 if unbound <= 7 else 2


@dataclass(frozen=True, eq=False)
class _Scope:
    """The vertices bound so far, and how often the innermost of their loops runs its body."""

    outer: "_Scope | None"
    order: tuple[int, ...]
    bound: int
    runs: Expected
    total: float
    #: Scopes with equal names run equally often, whatever the order of their loops.
    name: frozenset[tuple[int, ...]]

    def up_to(self, vertices: int) -> "_Scope":
        """The outermost scope that binds those of `vertices` that this one does."""
        scope = self
        while scope.outer and not vertices >> scope.order[-1] & 1:
            scope = scope.outer
        return scope


@dataclass(frozen=True)
class _Loop:
    """One way to bind one vertex."""

    cost: float
    vertex: int
    domain: Domain
    inside: _Scope
    #: The vertices summed by the table whose keys the loop runs over, if any.
    support: int = 0
    least: int = 1


class Search:
    """The search for one shape under one way to break its symmetries."""

    def __init__(self, shape: Shape, breaking: Breaking, sizes: Model) -> None:
        self.graph, self.below, self.model = shape.graph, shape.below, sizes
        self.idle = breaking.idle
        self.pools = {members(pool)[0]: members(pool) for pool in breaking.pools}
        self.above = {v: u for chain in breaking.chains for u, v in pairwise(members(chain))}
        #: One loop serves a pool, so only its first vertex takes part.
        self.looped = self.graph.everything & ~sum(breaking.pools) | mask_of(self.pools)
        self.links = list(self.graph.adjacency)
        for v, u in self.above.items():
            self.links[u] |= 1 << v
            self.links[v] |= 1 << u
        self.distinct = list(self.graph.adjacency)
        for group in breaking.pools + breaking.chains:
            for v in members(group):
                self.distinct[v] |= group ^ 1 << v
        self.known: dict[object, tuple[float, Step | None]] = {}
        self.loops: dict[tuple[object, ...], list[_Loop]] = {}
        self.least = cache(self._least)

    def nest(self, budget: float) -> tuple[float, Step | None]:
        """The cheapest nest and its cost, or no nest if none is cheaper than `budget`."""
        needs = [Need(d, self.least(d)) for d in (Domain(Space.NEAR), Domain(Space.LOWER))]
        runs = self.model.size(ANCHOR, Domain(Space.ALL))
        for domain in (Domain(Space.NEAR), Domain(Space.LOWER)):
            if self.least(domain) > 1:
                runs = runs * reaches(self.model.length(1, domain), self.least(domain) - 1)
        scope = _Scope(None, (ANCHOR,), 1 << ANCHOR, runs, float(runs.sum()), frozenset())
        loop = _Loop(0.0, ANCHOR, Domain(Space.ALL), scope)
        cost, step = self._body(loop, self.looped, mask_of(self.graph.roots), budget)
        if step is None:
            return inf, None
        kept = tuple(need for need in needs if need.least)
        return cost, Step(ANCHOR, loop.domain, None, kept, step.parts, step.then)

    def _domain(self, vertex: int, scope: _Scope) -> Domain:
        adjacent = self.graph.adjacency[vertex]
        rows = tuple(v for v in scope.order[1:] if adjacent >> v & 1)
        low = bool(self.below >> vertex & 1)
        bound = self.above.get(vertex)
        if bound not in scope.order:
            bound = None
        if adjacent >> ANCHOR & 1:
            return Domain(Space.LOWER if low else Space.NEAR, rows, bound)
        return Domain(Space.ALL, rows, ANCHOR if low and bound is None else bound)

    def _least(self, domain: Domain) -> int:
        """Rule *skip small neighbourhoods*: how many distinct vertices a map puts in `domain`.

        A partial map whose domain is smaller has no completion, so dropping it changes no count.
        """
        inside = self.graph.everything & ~(1 << ANCHOR)
        for row in domain.rows if domain.space is Space.ALL else (ANCHOR, *domain.rows):
            inside &= self.graph.adjacency[row]
        if domain.space is Space.LOWER or domain.bound == ANCHOR:
            inside &= self.below
        if domain.bound is not None and domain.bound != ANCHOR:
            later = [domain.bound]
            for u in later:
                later += [v for v in self.above if self.above[v] == u]
            inside &= mask_of(later[1:])
        return self._most_distinct(inside)

    def _most_distinct(self, among: int) -> int:
        if not among:
            return 0
        v = members(among)[0]
        with_it = 1 + self._most_distinct(among & self.distinct[v])
        if not among & ~self.distinct[v] & ~(1 << v):
            return with_it
        return max(with_it, self._most_distinct(among ^ 1 << v))

    def _needs(self, scope: _Scope, unbound: int) -> dict[Domain, int]:
        """The domains that the scope's own vertex narrows, and a vertex that lies in each."""
        found = {}
        for v in members(unbound & self.graph.adjacency[scope.order[-1]]):
            domain = self._domain(v, scope)
            if len(domain.rows) == 1:
                domain = domain._replace(bound=None)  # the length of a whole row is at hand
            if self.least(domain) > 1:
                found[domain] = v
        return found

    def _scan(self, scope: _Scope, vertex: int, domain: Domain) -> float:
        """The cost of finding the domain, before any of its vertices is visited."""
        cost = model.ENTER * scope.total
        if len(domain.rows) > 1:
            cost += model.BLOCK * float((scope.runs * self.model.blocks(vertex, domain)).sum())
        return cost + self._indexing(scope, vertex, domain)

    def _indexing(self, scope: _Scope, vertex: int, domain: Domain) -> float:
        far = [row for row in domain.rows if not self.graph.adjacent(ANCHOR, row)]
        if domain.space is Space.ALL or not far:
            return 0.0
        near = self.model.size(vertex, Domain(domain.space))
        paths = near * self.model.size(far[0], Domain(Space.ALL, (vertex,)))
        return model.INDEX * float((scope.up_to(0).runs * paths).sum())

    def _reach(self, scope: _Scope, summing: int, key: int) -> Expected:
        """The expected entry of the table that sums `summing` and is keyed by `key`."""
        entry, bound = np.ones(()), scope.bound | 1 << key
        for v in members(summing):
            domain = self._domain(v, scope)
            rows = members(self.graph.adjacency[v] & bound & ~(1 << ANCHOR))
            entry = entry * self.model.size(v, domain._replace(rows=rows))
            bound |= 1 << v
        return summed(entry, *members(summing))

    def _supports(self, scope: _Scope, vertex: int, unbound: int) -> Iterator[tuple[int, int]]:
        """Tables whose keys include every useful value of `vertex`, and the entry each needs."""
        for part in components(self.links, unbound):
            if neighbours(self.graph.adjacency, part) & scope.bound and part.bit_count() > 1:
                yield part, 1
        for v in members(unbound & self.graph.adjacency[vertex]):
            if self.graph.adjacency[v] & scope.bound:
                domain = self._domain(v, scope)
                yield 1 << v, self.least(domain._replace(rows=(*domain.rows, vertex)))

    def _loop(self, scope: _Scope, vertex: int, unbound: int, support: int, least: int) -> _Loop:
        domain = self._domain(vertex, scope)
        runs = scope.runs * self.model.size(vertex, domain)
        if support:
            entry = self._reach(scope, support, vertex)
            cost = model.ENTER * scope.total + model.VISIT * float((runs * reaches(entry, 1)).sum())
            runs = runs * reaches(entry, least)
        else:
            each = model.EXTRACT if len(domain.rows) > 1 else model.VISIT
            cost = self._scan(scope, vertex, domain) + each * float(runs.sum())
        if (unbound | 1 << vertex) & ~self.idle:
            cost *= model.REVERSE
        order, bound = (*scope.order, vertex), scope.bound | 1 << vertex
        inside = _Scope(scope, order, bound, runs, 0.0, scope.name)
        for where, v in self._needs(inside, unbound & ~support).items():
            runs = runs * reaches(self.model.length(v, where), self.least(where) - 1)
        name = scope.name | {(vertex, support, scope.bound if support else 0)}
        inside = _Scope(scope, order, bound, runs, float(runs.sum()), name)
        return _Loop(cost, vertex, domain, inside, support, least)

    def _loops(self, scope: _Scope, part: int, keys: int) -> list[_Loop]:
        """The ways to bind the next vertex of `part`, cheapest first."""
        found = []
        for v in members(part):
            unbound = part ^ 1 << v
            waits = v in self.above and part >> self.above[v] & 1
            if waits or (v in self.pools and not keys >> v & 1 and unbound & ~keys):
                continue
            domain = self._domain(v, scope)
            if domain.rows or domain.space is not Space.ALL:
                found.append(self._loop(scope, v, unbound, 0, 1))
            if not domain.rows:
                for support, least in self._supports(scope, v, unbound):
                    if not (support & keys and support.bit_count() > 1):
                        found.append(self._loop(scope, v, unbound, support, least))
        found.sort(key=lambda loop: loop.cost + model.ENTER * loop.inside.total)
        return found[: _beam(part.bit_count())]

    def _path(
        self, scope: _Scope, part: int, keys: int, budget: float, barred: int = 0
    ) -> tuple[float, Step | None]:
        """The cheapest loops over `part` that bind all of `keys`, starting outside `barred`."""
        if not keys and part & self.idle == part and part.bit_count() == 1:
            return self._count(scope, members(part)[0])
        edge = neighbours(self.links, part)
        nesting = tuple(scope.up_to(1 << v).bound for v in members(edge & scope.bound))
        state = (scope.name, nesting, part, keys, barred)
        cost, best = self.known.get(state, (0.0, None))
        if best or cost >= budget:
            return cost, best
        if state not in self.loops:
            self.loops[state] = self._loops(scope, part, keys)
        self.known[state] = (inf, None)  # a table must not be filled from itself
        for loop in self.loops[state]:
            if loop.cost < budget and not barred >> loop.vertex & 1:
                cost, step = self._body(loop, part, keys, budget - loop.cost)
                if step and loop.cost + cost < budget:
                    # Nests that the model cannot tell apart are not worth the search.
                    found, best = loop.cost + cost, step
                    budget = found * 0.98
        self.known[state] = (found, best) if best else (budget, None)
        return self.known[state]

    def _count(self, scope: _Scope, vertex: int) -> tuple[float, Step]:
        """Rule *popcount*: a last vertex with no weight and no root is counted, not visited."""
        domain = self._domain(vertex, scope)
        if len(domain.rows) > 1 or domain.bound is not None:
            cost = self._scan(scope, vertex, domain) - model.ENTER * scope.total / 2
        else:
            cost = model.LOOKUP * scope.total + self._indexing(scope, vertex, domain)
        return cost, Step(vertex, domain)

    def _part(
        self, loop: _Loop, vertices: int, budget: float, tabled: bool
    ) -> tuple[float, Part | None]:
        """The cheapest way to sum one part, in place or in a table."""
        pool = self.pools.get(members(vertices)[0], ()) if vertices.bit_count() == 1 else ()
        whole = vertices | mask_of(
            twin for v in members(vertices) for twin in self.pools.get(v, ())
        )
        best = None
        if not tabled:
            cost, step = self._path(loop.inside, vertices, 0, budget)
            if step and cost < budget:
                budget, best = cost, Part(whole, step, pool)
        if outer := loop.inside.outer:
            key = 1 << loop.vertex
            widest = outer.up_to(neighbours(self.links, vertices))
            narrowest = outer.up_to(neighbours(self.links, vertices | key))
            for scope in dict.fromkeys([narrowest] if tabled else [narrowest, widest]):
                lookups = model.LOOKUP * loop.inside.total
                barred = key if tabled else 0
                cost, step = self._path(scope, vertices | key, key, budget - lookups, barred)
                if step and cost + lookups < budget:
                    if tabled and loop.least > max(len(pool), 1):
                        # The entry also counts vertices in other roles, whose needs differ.
                        step = replace(step, needs=())
                    # A table that binds its key first holds the pool as a part of its own.
                    pooled = () if step.vertex == loop.vertex else pool
                    budget, best = cost + lookups, Part(whole, step, pooled, scope.order[-1])
        return budget, best

    def _body(self, loop: _Loop, part: int, keys: int, budget: float) -> tuple[float, Step | None]:
        """The cheapest step that starts with `loop`, and the cost of all that it holds."""
        own = 1 << loop.vertex
        spent = model.SCATTER * loop.inside.total if keys == own else 0.0
        keys &= ~own
        pieces = list(components(self.links, part ^ own))
        onward = sum(piece for piece in pieces if piece & keys)
        summing = [piece for piece in pieces if not piece & keys]
        extra = [loop.support] if loop.support and loop.support not in summing else []
        found = {}
        for piece in extra + summing:
            cost, best = self._part(loop, piece, budget - spent, piece == loop.support)
            if best is None:
                return inf, None
            spent += cost
            found[piece] = best
        then = None
        if onward:
            pools = mask_of(self.pools) & ~keys  # a pool is a part of its own, never on the way
            cost, then = self._path(loop.inside, onward, keys, budget - spent, pools)
            if then is None:
                return inf, None
            spent += cost
        parts = tuple(found[piece] for piece in summing)
        support = found.get(loop.support)
        needs = self._skips(loop, support, parts, onward)
        return spent, Step(loop.vertex, loop.domain, support, needs, parts, then)

    def _skips(
        self, loop: _Loop, support: Part | None, parts: tuple[Part, ...], onward: int
    ) -> tuple[Need, ...]:
        """The tests that spare a loop's inner loops."""
        inner = onward | sum(part.vertices for part in parts if part.scope is None)
        inner &= self.looped
        if not inner or (inner.bit_count() == 1 and inner & self.idle and not support):
            return ()
        needs = []
        for part in dict.fromkeys((support, *parts)):
            if part and part.scope is not None:
                # Only a table filled through its one vertex holds that vertex's candidates.
                counts = (part.vertices & self.looped) == 1 << part.step.vertex
                least = max(len(part.pool), loop.least if part is support else 1) if counts else 1
                if least > 1 or part is not support:
                    needs.append(Need(part, least))
        if loop.vertex != ANCHOR:
            tabled = support.vertices if support else 0
            needs += [Need(d, self.least(d)) for d in self._needs(loop.inside, inner & ~tabled)]
        return tuple(needs)
