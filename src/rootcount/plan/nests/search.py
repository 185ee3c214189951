"""Find a cheap loop nest for a shape, by branch and bound over the order of its loops.

Binding a vertex cuts the rest into parts. Each part is summed in place, or summed ahead into a
table keyed by that vertex, as a row of a masked matrix product is. A vertex with no bound
neighbour runs over the keys of such a table.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from math import inf
from typing import NamedTuple

from rootcount.patterns.small import components, mask_of, members, neighbours
from rootcount.plan.nests import costs
from rootcount.plan.nests.constraints import Constraints
from rootcount.plan.nests.costs import Costs, Filter, Scope, Workload
from rootcount.plan.nests.model import Model
from rootcount.plan.nests.nest import Domain, Need, Owners, Part, Space, Step
from rootcount.plan.nests.shapes import ANCHOR, Breaking, Shape

#: The search starts with this budget and multiplies it, so that it never explores a wild nest.
_FIRST_BUDGET, _BUDGET_GROWTH = 1e8, 4
#: A nest must be this much cheaper to replace another. The model cannot tell closer ones apart.
_MARGIN = 0.98
#: A hurried search makes keyed tables only for parts of at most this many vertices.
_HURRIED_TABLE = 2

_Found = tuple[float, Step | None]
_Summed = tuple[float, Part | None]
_NOTHING: _Found = (inf, None)


class _Loop(NamedTuple):
    """A candidate loop for one vertex, with its cost."""

    cost: float
    domain: Domain
    inside: Scope
    #: The vertices summed by the table whose keys the loop runs over, and the entry it needs.
    support: int = 0
    least: int = 1
    owners: Owners | None = None


def _implies(owners: Owners, domain: Domain, least: int) -> bool:
    return len(domain.rows) == 1 and domain.space is owners.space and least <= 1 + owners.shared


def _is_within(inner: Domain, outer: Domain) -> bool:
    """Whether `inner` is a subset of `outer`, because it intersects more rows."""
    is_alike = inner.space is outer.space and outer.bound in (None, inner.bound)
    return is_alike and set(inner.rows) > set(outer.rows)


class Search:
    """The search for the cheapest nest of one shape, with one way to break its symmetries.

    Once it has expanded `effort` states it is *hurried*: it keeps the best that it has found, and
    completes the rest greedily.
    """

    def __init__(
        self, shape: Shape, breaking: Breaking, model: Model, load: Workload, effort: float
    ) -> None:
        self.rules = Constraints(shape, breaking)
        self.costs = Costs(self.rules, model, load)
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
        budget, (cost, step) = min(_FIRST_BUDGET, limit) / _BUDGET_GROWTH, _NOTHING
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
        """The keyed tables whose keys a loop for `vertex` could run over, each with its test."""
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
            is_local = test.domain.space is not Space.ALL
            listed = is_local and len(test.domain.rows) == 1
            if listed or (is_local and domain.space is not Space.ALL):
                owners = Owners(test.domain.space, domain.space is Space.ALL, least > 1)
                own_row = test._replace(domain=Domain(test.domain.space, (vertex,)))
                cost = self.costs.walk_owners(scope, test if listed else own_row)
                yield _Loop(cost, domain, inside, owners=owners)
            if not listed or not rules.links[test.vertex] & unbound:
                cost = self.costs.walk_keys(scope, inside)
                yield _Loop(cost, domain, inside, support, least)

    def _loops(self, scope: Scope, part: int, keys: int, barred: int) -> list[_Loop]:
        """The candidate loops for the next vertex of `part`, cheapest first."""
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
        """The cheapest loops over `part` that bind all `keys`, the first not over `barred`."""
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
        """The cheapest way to sum the part `vertices` inside `loop`, and its cost."""
        best = None
        for way in self._ways_to_sum(loop, vertices):
            if best and self.hurried and vertices.bit_count() > _HURRIED_TABLE:
                break
            cost, part = way(budget)
            if part and cost < budget:
                budget, best = cost, part
        return budget, best

    def _ways_to_sum(self, loop: _Loop, vertices: int) -> Iterator[Callable[[float], _Summed]]:
        """The ways to sum a part: in place, deferred, or in a table filled in an outer loop."""
        is_support = vertices == loop.support  # then the loop runs over the table's keys
        if not is_support:
            yield partial(self._in_place, loop, vertices)
            if self._can_defer(loop, vertices):
                yield partial(self._deferred, loop, vertices)
        if outer := loop.inside.outer:
            # A table is filled once all that its vertices depend on is bound. It is smaller if it
            # also waits for all that the key depends on, as it must if the loop takes its keys.
            links, key = self.rules.links, 1 << loop.inside.vertex
            narrowest = outer.up_to(neighbours(links, vertices | key))
            widest = outer.up_to(neighbours(links, vertices))
            yield partial(self._in_table, loop, vertices, narrowest)
            if widest is not narrowest and not is_support:
                yield partial(self._in_table, loop, vertices, widest)

    def _pool(self, vertices: int) -> tuple[int, ...]:
        return self.rules.pools.get(members(vertices)[0], ()) if vertices.bit_count() == 1 else ()

    def _as_part(self, vertices: int, step: Step) -> Part:
        """Make the `Part` that sums `vertices` by `step`, with its pool if the step binds one."""
        pool = self._pool(vertices) if vertices >> step.vertex & 1 else ()
        taken = self.rules.rivals.bit_count() if pool and vertices == self.rules.detour else 0
        return Part(self.rules.with_twins(vertices), step, pool, taken=taken)

    def _in_place(self, loop: _Loop, vertices: int, budget: float) -> _Summed:
        cost, step = self._path(loop.inside, vertices, 0, budget)
        if step is None:
            return inf, None
        return cost, self._as_part(vertices, step)

    def _can_defer(self, loop: _Loop, vertices: int) -> bool:
        """Whether rule *defer* applies: the part is just the length of a far vertex's row."""
        ends = 1 << ANCHOR | 1 << loop.inside.vertex
        return (
            not self.costs.weighted
            and vertices.bit_count() == 1
            and not vertices & self.rules.idle
            and self.rules.links[members(vertices)[0]] == ends
            and loop.domain.space is Space.ALL
            and loop.inside.bound != ends
        )

    def _deferred(self, loop: _Loop, vertices: int, budget: float) -> _Summed:
        """Rule *defer*: price a part that reads a row's length now, and walks it at the end."""
        (vertex,), scope = members(vertices), loop.inside
        domain = self.rules.domain(vertex, scope.bound)
        cost = self.costs.count(scope, vertex, domain) + self.costs.scatter(scope)
        return cost, replace(self._as_part(vertices, Step(vertex, domain)), deferred=True)

    def _in_table(self, loop: _Loop, vertices: int, scope: Scope, budget: float) -> _Summed:
        """Price a part as a table that is filled in `scope`, keyed by the loop's vertex."""
        key, pool = 1 << loop.inside.vertex, self._pool(vertices)
        is_support = vertices == loop.support
        lookups, runs = costs.LOOKUP * loop.inside.total, 1.0
        if vertices & ~self.rules.idle:  # the reverse pass fills a second table, and runs again
            lookups, runs = lookups + self.costs.scatter(loop.inside), costs.REVERSE
        # Binding the key first only repeats `loop`, unless it leaves an outer loop.
        barred = key if scope is loop.inside.outer or is_support else 0
        cost, step = self._path(scope, vertices | key, key, (budget - lookups) / runs, barred)
        if step is None:
            return inf, None
        if is_support and loop.least > max(len(pool), 1):
            # The loop wants more visits than this vertex and its twins make, so the table stands
            # for other neighbours of the key too. They may fail a test that is meant for this one.
            step = replace(step, needs=())
            if isinstance(step.support, Owners):
                step = replace(step, support=step.support._replace(shared=False))
        return cost * runs + lookups, replace(self._as_part(vertices, step), scope=scope.vertex)

    def _body(self, loop: _Loop, part: int, keys: int, budget: float) -> _Found:
        """The cheapest step that starts with `loop`, and the cost of its body."""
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
        """The tests by which a loop skips a vertex that can add nothing."""
        in_place = sum(part.vertices for part in parts if part.scope is None)
        inner = self.rules.looped & (onward | in_place)
        if not self._is_worth_testing(loop, inner, support):
            return ()
        tables = [
            part for part in dict.fromkeys((support, *parts)) if part and part.scope is not None
        ]
        untested = inner & ~support.vertices if support else inner
        return (*self._table_needs(loop, tables, support), *self._domain_needs(loop, untested))

    def _is_worth_testing(self, loop: _Loop, inner: int, support: Part | None) -> bool:
        """Whether a test in this loop would spare an inner loop, or scattered memory accesses."""
        rules, vertex = self.rules, loop.inside.vertex
        only_counts = inner.bit_count() == 1 and inner & rules.idle and not support
        if inner and not only_counts:
            return True
        return loop.domain.space is Space.ALL and not rules.idle >> vertex & 1

    def _table_needs(self, loop: _Loop, tables: list[Part], support: Part | None) -> Iterator[Need]:
        """The tests that each keyed table has a large enough entry at the loop's vertex."""
        for table in tables:
            least = 1
            # Only `for z: for key: T[key] += 1` makes one visit for each place of z. Its visits
            # must then suffice for z's twins, and for all that the loop's keys were chosen for.
            if table.vertices & self.rules.looped == 1 << table.step.vertex:
                least = max(len(table.pool), loop.least if table is support else 1)
            if least > 1 or table is not support:
                yield Need(table, least)

    def _domain_needs(self, loop: _Loop, inner: int) -> Iterator[Need]:
        """The tests that each inner loop's domain is large enough, less those that are implied."""
        scope = loop.inside
        if scope.outer:  # the anchor has tests of its own
            sifts = loop.domain.space is Space.ALL  # the emitter sifts every far loop
            domains = self.rules.narrowed(scope.vertex, scope.bound, inner, sifts)
            needs = {domain: self.rules.least(domain) for domain in domains}
            for domain, least in needs.items():
                narrower = (n for other, n in needs.items() if _is_within(other, domain))
                vouched = loop.owners and _implies(loop.owners, domain, least)
                if not vouched and max(narrower, default=0) < least:
                    yield Need(domain, least)
