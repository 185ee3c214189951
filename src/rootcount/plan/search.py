"""Find a cheap loop nest for a shape, by branch and bound over the order of its loops.

Binding a vertex cuts the rest into parts. Each part is summed in place, or summed ahead into a
table keyed by that vertex, as a row of a masked matrix product is. A vertex with no bound
neighbour runs over the keys of such a table.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import inf
from typing import NamedTuple

from rootcount.patterns.small import components, mask_of, members, neighbours
from rootcount.plan import costs
from rootcount.plan.constraints import Constraints
from rootcount.plan.costs import Costs, Filter, Scope
from rootcount.plan.model import Model
from rootcount.plan.nest import Domain, Need, Owners, Part, Space, Step
from rootcount.plan.shapes import Breaking, Shape

#: The search starts with this budget and multiplies it, so that it never explores a wild nest.
_FIRST_BUDGET, _BUDGET_GROWTH = 1e8, 4
#: A nest must be this much cheaper to replace another. The model cannot tell closer ones apart.
_MARGIN = 0.98
#: A hurried search tables only parts of at most this many vertices.
_HURRIED_TABLE = 2

_Found = tuple[float, Step | None]
_NOTHING: _Found = (inf, None)


class _Loop(NamedTuple):
    """One way to bind one vertex."""

    cost: float
    domain: Domain
    inside: Scope
    #: The vertices summed by the table whose keys the loop runs over, and the entry it needs.
    support: int = 0
    least: int = 1
    owners: Owners | None = None


def _implies(owners: Owners, domain: Domain, least: int) -> bool:
    return len(domain.rows) == 1 and domain.space is owners.space and least <= 1 + owners.shared


class Search:
    """The search for one shape under one way to break its symmetries.

    Once it has expanded `effort` states it is *hurried*: it keeps the best that it has found, and
    completes the rest greedily.
    """

    def __init__(
        self, shape: Shape, breaking: Breaking, model: Model, lanes: int, effort: float
    ) -> None:
        self.rules = Constraints(shape, breaking)
        self.costs = Costs(self.rules, model, lanes)
        self.effort = effort
        self.adjacency = shape.graph.adjacency
        #: For each state, its best step; or none, and a cost that no step gets below.
        self.known: dict[object, _Found] = {}
        self.loops: dict[object, list[_Loop]] = {}

    @property
    def hurried(self) -> bool:
        return len(self.loops) >= self.effort

    def nest(self, limit: float) -> _Found:
        """The cheapest nest and its cost, or no nest if none is cheaper than `limit`."""
        rules, loop = self.rules, _Loop(0.0, Domain(Space.ALL), self.costs.anchor)
        budget, (cost, step) = _FIRST_BUDGET / _BUDGET_GROWTH, _NOTHING
        roots = mask_of(rules.graph.roots)
        while step is None and budget < limit and not self.hurried:
            budget = min(budget * _BUDGET_GROWTH, limit)
            cost, step = self._body(loop, rules.looped, roots, budget)
        if step is None and self.hurried:
            cost, step = self._body(loop, rules.looped, roots, inf)
        if step is None or cost >= limit:
            return _NOTHING
        return cost, replace(step, needs=tuple(rules.anchor_needs()))

    def _supports(self, scope: Scope, vertex: int, unbound: int) -> Iterator[tuple[int, Filter]]:
        """Tables whose keys include every useful place of `vertex`."""
        bound = scope.bound | 1 << vertex
        for v in members(unbound & self.adjacency[vertex]):
            if self.adjacency[v] & scope.bound:
                yield 1 << v, Filter(v, self.rules.domain(v, bound))
        for part in components(self.rules.links, unbound):
            edge = neighbours(self.adjacency, part)
            if edge & scope.bound and edge >> vertex & 1 and part.bit_count() > 1:
                yield part, Filter(vertex, Domain(Space.ALL), part, bound & edge)

    def _ways(self, scope: Scope, vertex: int, unbound: int) -> Iterator[_Loop]:
        rules, bound = self.rules, scope.bound | 1 << vertex
        domain = rules.domain(vertex, scope.bound)
        tests = [Filter(v, where) for where, v in rules.narrowed(vertex, bound, unbound).items()]
        if domain.rows or domain.space is not Space.ALL:
            cost = self.costs.walk(scope, vertex, domain)
            yield _Loop(cost, domain, self.costs.scope(scope, vertex, tests))
        if domain.rows:
            return
        for support, test in self._supports(scope, vertex, unbound):
            inside = self.costs.scope(scope, vertex, [*tests, test])
            least = 1 if test.summing else rules.least(test.domain)
            listed = len(test.domain.rows) == 1 and test.domain.space is not Space.ALL
            if listed:
                owners = Owners(test.domain.space, domain.space is Space.ALL, least > 1)
                cost = self.costs.walk_owners(scope, test)
                yield _Loop(cost, domain, inside, owners=owners)
            if not listed or not rules.links[test.vertex] & unbound:
                cost = self.costs.walk_keys(scope, inside)
                yield _Loop(cost, domain, inside, support, least)

    def _loops(self, scope: Scope, part: int, keys: int, barred: int) -> list[_Loop]:
        """The ways to bind the next vertex of `part`, cheapest first."""
        found = []
        for v in members(part & ~barred):
            unbound = part ^ 1 << v
            waits = v in self.rules.above and part >> self.rules.above[v] & 1
            pooled = v in self.rules.pools and not keys >> v & 1
            if not waits and not (pooled and unbound & ~keys):
                ways = self._ways(scope, v, unbound)
                found += [w for w in ways if not (w.support & keys and w.support.bit_count() > 1)]
        return sorted(found, key=lambda loop: loop.cost + costs.ENTER * loop.inside.total)

    def _path(self, scope: Scope, part: int, keys: int, budget: float, barred: int = 0) -> _Found:
        """The cheapest loops over `part` that bind all of `keys`, starting outside `barred`."""
        if not keys and part & self.rules.idle == part and part.bit_count() == 1:
            # Rule *popcount*: a last vertex with no weight and no root is counted, not visited.
            vertex = members(part)[0]
            domain = self.rules.domain(vertex, scope.bound)
            return self.costs.count(scope, vertex, domain), Step(vertex, domain)
        edge = members(neighbours(self.rules.links, part) & scope.bound)
        nesting = tuple([scope.up_to(1 << v).bound for v in edge])
        state = (scope.bound, scope.filters, nesting, part, keys, barred)
        found = self.known.get(state, (0.0, None))
        if found[1] or found[0] >= budget:
            return found
        if state not in self.loops:
            self.loops[state] = self._loops(scope, part, keys, barred)
        self.known[state] = _NOTHING  # a table must not be filled from itself
        found = (budget, None)
        for loop in self.loops[state]:
            if loop.cost < budget:
                cost, step = self._body(loop, part, keys, budget - loop.cost)
                if step and loop.cost + cost < budget:
                    found = (loop.cost + cost, step)
                    budget = found[0] * _MARGIN
            if self.hurried and budget < inf:
                break
        self.known[state] = found
        return found

    def _part(self, loop: _Loop, vertices: int, budget: float) -> tuple[float, Part | None]:
        """The cheapest way to sum one part, in place or in a table."""
        rules, key, supports = self.rules, 1 << loop.inside.vertex, vertices == loop.support
        pool = rules.pools.get(members(vertices)[0], ()) if vertices.bit_count() == 1 else ()
        whole, best = rules.with_twins(vertices), None
        active = bool(vertices & ~rules.idle)
        if not supports:
            cost, step = self._path(loop.inside, vertices, 0, budget)
            if step and cost < budget:
                budget, best = cost, Part(whole, step, pool)
        hurried = self.hurried and best and vertices.bit_count() > _HURRIED_TABLE
        if (outer := loop.inside.outer) and not hurried:
            lookups = costs.LOOKUP * loop.inside.total
            runs = costs.REVERSE if active else 1.0
            lookups += self.costs.scatter(loop.inside) if active else 0.0
            narrowest = outer.up_to(neighbours(rules.links, vertices | key))
            widest = narrowest if supports else outer.up_to(neighbours(rules.links, vertices))
            for scope in dict.fromkeys([narrowest, widest]):
                # Binding the key first only repeats `loop`, unless it leaves an outer loop.
                barred = key if scope is outer or supports else 0
                cost, step = self._path(
                    scope, vertices | key, key, (budget - lookups) / runs, barred
                )
                cost = cost * runs + lookups
                if step and cost < budget:
                    if supports and loop.least > max(len(pool), 1):
                        # `least` also counts other neighbours of the key, and one of those may
                        # well fail a test that is meant for this vertex. So all must be counted.
                        step = replace(step, needs=())
                    # A table that binds its key first holds the pool as a part of its own.
                    pooled = () if key >> step.vertex & 1 else pool
                    budget, best = cost, Part(whole, step, pooled, scope.vertex)
        return budget, best

    def _body(self, loop: _Loop, part: int, keys: int, budget: float) -> _Found:
        """The cheapest step that starts with `loop`, and the cost of all that it holds."""
        vertex = loop.inside.vertex
        if keys >> vertex & 1:
            spent = self.costs.scatter(loop.inside) * (keys == 1 << vertex)
        else:
            spent = 0.0 if self.rules.idle >> vertex & 1 else self.costs.output(loop.inside)
        keys &= ~(1 << vertex)
        pieces = list(components(self.rules.links, part ^ 1 << vertex))
        onward = sum(piece for piece in pieces if piece & keys)
        summing = [piece for piece in pieces if not piece & keys]
        found = {}
        for piece in dict.fromkeys([loop.support, *summing] if loop.support else summing):
            cost, best = self._part(loop, piece, budget - spent)
            if best is None:
                return _NOTHING
            spent += cost
            found[piece] = best
        then = None
        if onward:
            pools = mask_of(self.rules.pools) & ~keys  # a pool is a part, never on the way
            cost, then = self._path(loop.inside, onward, keys, budget - spent, pools)
            if then is None:
                return _NOTHING
            spent += cost
        parts, support = tuple(found[piece] for piece in summing), found.get(loop.support)
        needs = self._needs(loop, support, parts, onward)
        return spent, Step(vertex, loop.domain, loop.owners or support, needs, parts, then)

    def _needs(
        self, loop: _Loop, support: Part | None, parts: tuple[Part, ...], onward: int
    ) -> tuple[Need, ...]:
        """The tests that spare a loop's inner loops."""
        rules, scope = self.rules, loop.inside
        inner = rules.looped & (onward | sum(part.vertices for part in parts if part.scope is None))
        if not inner or (inner.bit_count() == 1 and inner & rules.idle and not support):
            return ()
        needs = []
        for part in dict.fromkeys((support, *parts)):
            if part and part.scope is not None:
                # `for z: for key: T[key] += 1` counts the places of z. Any other table's visits
                # tell only whether there are none.
                counts = part.vertices & rules.looped == 1 << part.step.vertex
                least = max(len(part.pool), loop.least if part is support else 1) if counts else 1
                if least > 1 or part is not support:
                    needs.append(Need(part, least))
        if scope.outer:
            tested = inner & ~support.vertices if support else inner
            domains = rules.narrowed(scope.vertex, scope.bound, tested)
            needs += [
                Need(domain, rules.least(domain))
                for domain in domains
                if not (loop.owners and _implies(loop.owners, domain, rules.least(domain)))
            ]
        return tuple(needs)
