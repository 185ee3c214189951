"""Derive each loop's domain from a shape, and the tests by which a nest can skip vertices."""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise

from rootcount.patterns.small import mask_of, members
from rootcount.plan.nests.nest import Domain, Need, Owners, Space
from rootcount.plan.nests.shapes import ANCHOR, Breaking, Shape


class Constraints:
    def __init__(self, shape: Shape, breaking: Breaking) -> None:
        self.graph, self.below, self.idle = shape.graph, shape.below, breaking.idle
        self.chains, self.detour, self.rivals = breaking.chains, shape.detour, shape.rivals
        self.pools = {members(pool)[0]: members(pool) for pool in breaking.pools}
        #: For each vertex of a chain, the one before it, which outranks it.
        self.above = {v: u for chain in breaking.chains for u, v in pairwise(members(chain))}
        #: One loop serves a pool, so only its first vertex has one.
        self.looped = self.graph.everything & ~sum(breaking.pools) | mask_of(self.pools)
        #: For each vertex, those that its domain can depend on, or theirs on it.
        self.links = list(self.graph.adjacency)
        for v, u in self.above.items():
            self.links[u] |= 1 << v
            self.links[v] |= 1 << u
        #: For each vertex, those that no map sends to the same place.
        self.distinct = list(self.graph.adjacency)
        for group in (*breaking.pools, *breaking.chains, shape.detour | shape.rivals):
            for v in members(group):
                self.distinct[v] |= group ^ 1 << v
        self.distinct[ANCHOR] |= self.below
        for v in members(self.below):
            self.distinct[v] |= 1 << ANCHOR
        self.domain = cache(self._domain)
        self.inside = cache(self._inside)
        self.most_distinct = cache(self._most_distinct)

    def chain_of(self, vertex: int) -> int:
        return next(chain for chain in self.chains if chain >> vertex & 1)

    def with_twins(self, vertices: int) -> int:
        return vertices | mask_of(twin for v in members(vertices) for twin in self.pools.get(v, ()))

    def _domain(self, vertex: int, bound: int) -> Domain:
        """The domain of a vertex's loop, once the vertices of the mask `bound` are bound."""
        adjacent = self.graph.adjacency[vertex]
        rows = members(adjacent & bound & ~(1 << ANCHOR))
        low = bool(self.below >> vertex & 1)
        above = self.above.get(vertex)
        if above is not None and not bound >> above & 1:
            above = None
        if adjacent >> ANCHOR & 1:
            return Domain(Space.LOWER if low else Space.NEAR, rows, above)
        return Domain(Space.ALL, rows, ANCHOR if low and above is None else above)

    def _inside(self, domain: Domain) -> int:
        """The mask of the shape's vertices that every map sends into `domain`."""
        inside = self.graph.everything
        for row in domain.rows if domain.space is Space.ALL else (ANCHOR, *domain.rows):
            inside &= self.graph.adjacency[row]
        if domain.space is Space.LOWER or domain.bound == ANCHOR:
            inside &= self.below
        if domain.bound is not None and domain.bound != ANCHOR:
            later = [domain.bound]
            for u in later:
                later += [v for v in self.above if self.above[v] == u]
            inside &= mask_of(later[1:])
        return inside

    def _most_distinct(self, among: int) -> int:
        if not among:
            return 0
        v = members(among)[0]
        with_it = 1 + self.most_distinct(among & self.distinct[v])
        return max(with_it, self.most_distinct(among ^ 1 << v))

    def least(self, domain: Domain) -> int:
        """Rule *skip small neighbourhoods*: the fewest vertices that a map puts in `domain`.

        A partial map whose domain is smaller has no completion, so dropping it changes no count.
        """
        return self.most_distinct(self.inside(domain))

    def narrowed(
        self, vertex: int, bound: int, unbound: int, sifts: bool = False
    ) -> dict[Domain, int]:
        """The domains worth testing once `vertex` is bound, each with a vertex that lies in it.

        A loop that `sifts` tests without a branch, and so gains even by finding a set empty.
        """
        found = {}
        for v in members(unbound & self.graph.adjacency[vertex]):
            domain = self.domain(v, bound)
            if len(domain.rows) == 1:
                domain = domain._replace(bound=None)  # the length of a whole row is at hand
            # No vertex has an empty row in the graph, and an empty intersection is as soon walked.
            free = 1 if domain.space is Space.ALL or (len(domain.rows) > 1 and not sifts) else 0
            if self.least(domain) > max(free, self.most_distinct(self.inside(domain) & bound)):
                found[domain] = v
        return found

    def anchor_needs(self) -> Iterator[Need]:
        """The tests that an anchor must pass: enough neighbours, and enough edges among them."""
        edges = {}
        for space in (Space.NEAR, Space.LOWER):
            if least := self.least(Domain(space)):
                yield Need(Domain(space), least)
            rows = (self.least(Domain(space, (v,))) for v in members(self.inside(Domain(space))))
            edges[space] = min(max(rows, default=0), 2)
        if edges[Space.NEAR]:
            space = Space.LOWER if edges[Space.LOWER] == edges[Space.NEAR] else Space.NEAR
            yield Need(Owners(space, far=False, shared=edges[space] > 1), 1)
