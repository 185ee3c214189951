"""The loop IR: sums and products over a tree of loops, as a graph of shared nodes.

Equal nodes are one object. So nests with a common prefix share their loops, and counts that
differ in one weight share all the rest. Each node has a *home*: the outermost loop in whose body
it can be computed. The scheduler decides the order.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from functools import cache, reduce
from typing import Any, TypeVar

from rootcount.kernels.contract.frame import Reading, View
from rootcount.plan.nests.nest import Domain, Owners, Reach, Space
from rootcount.plan.tables import Slot


@dataclass(eq=False)
class Loop:
    """A loop of the IR, which binds one vertex. Its domain names outer loops by their depth."""

    parent: "Loop | None"
    domain: Domain
    #: The table over whose keys it runs, or the list of owners, if any.
    support: "Keyed | Listed | None" = None
    #: What the domain is read from.
    inputs: "tuple[Node, ...]" = ()
    #: The body runs only if each of these nodes is at least the number paired with it.
    checks: "list[tuple[Node, int]]" = field(default_factory=list)

    def __post_init__(self) -> None:
        #: Whether another loop runs over the keys of the tables that it fills.
        self.is_listed = False
        #: Whether the arc to its vertex is read from the row that it walks.
        self.reads_arc = False
        self.chain: tuple[Loop, ...] = (*self.parent.chain, self) if self.parent else (self,)
        self.depth = len(self.chain) - 1
        self.far = self.domain.space is Space.ALL
        bound = self.domain.bound
        #: Whether the vertex is known to rank below the anchor.
        self.low: bool = self.domain.space is Space.LOWER or (
            bound is not None and (bound == 0 or self.chain[bound].low)
        )

    def view(self, space: Space) -> View:
        """The view that holds the row of this loop's vertex, restricted to `space`."""
        return View(space, self.far or space is Space.ALL)


@dataclass(eq=False)
class Node:
    home: Loop
    inputs: "tuple[Node, ...]"
    #: Nodes are numbered as they are made, which keeps the emitted code the same on every run.
    number: int = field(default=0, init=False)


class One(Node):
    pass


class Product(Node):
    pass


@dataclass(eq=False)
class Combination(Node):
    coefficients: tuple[int, ...]


@dataclass(eq=False)
class Address(Node):
    """IR node: the index of a table's row for the vertex or arc that the loops `at` bind."""

    at: tuple[Loop, ...]


@dataclass(eq=False)
class Load(Node):
    """IR node: a weight, read from `slot` in the table row that its input addresses."""

    slot: Slot


@dataclass(eq=False)
class InState(Node):
    """IR node: 1 if its input, the state number of a vertex or arc, equals `state`, else 0."""

    state: int
    # The number of possible states.
    states: int


@dataclass(eq=False)
class Built(Node):
    """IR node: a view (adjacency rows around the anchor), built for the current anchor."""

    view: View
    reading: Reading


@dataclass(eq=False)
class Listed(Node):
    """IR node: a list of the vertices that have a row in a view."""

    owners: Owners


@dataclass(eq=False)
class Dense(Node):
    """IR node: the common neighbours of some bound vertices, as a plain bit set."""

    domain: Domain


@dataclass(eq=False)
class Arcs(Node):
    """IR node: an array from each neighbour of a loop's vertex to the arc that leads there."""

    space: Space


@dataclass(eq=False)
class Count(Node):
    domain: Domain


@dataclass(eq=False)
class Unlike(Node):
    """IR node: 1 if this loop's vertex differs from `other`'s, or is not in the input bit set."""

    other: Loop


@dataclass(eq=False)
class Ball(Node):
    """IR node: a breadth-first search that finds the vertices within `radius` of the anchor."""

    radius: int
    #: Whether only vertices below the anchor are passed.
    low: bool


class Depth(Node):
    """IR node: how close the loop's vertex is to the anchor, read from its input, a `Ball`."""


@dataclass(eq=False)
class Reduction(Node):
    """IR node: the sum of its input over the loops from its home down to `site`."""

    site: Loop


class Sum(Reduction):
    pass


class Keyed(Reduction):
    """IR node: a scratch table with a separate sum for each vertex that the `site` loop binds."""


class Lookup(Node):
    """IR node: the entry of a keyed table, its input, at the loop's vertex."""


@dataclass(eq=False)
class Output(Reduction):
    """IR node: adds a value to a result table, at an addressed row or at the tuple `at`."""

    slot: Slot
    at: tuple[Loop, ...]


def tables_of(outputs: Iterable[Output]) -> list[int]:
    """The numbers of the dense tables that computing these outputs reads or adds to."""
    found: list[Node] = list(outputs)
    seen, tables = set(found), set()
    for node in found:
        if isinstance(node, Load | Output) and isinstance(node.inputs[-1], Address):
            tables.add(node.slot.table)
        loops = node.site.chain if isinstance(node, Reduction) else ()
        used = {*node.inputs, *(check for loop in loops for check, _ in loop.checks)}
        found += used - seen
        seen |= used
    return sorted(tables)


N = TypeVar("N", bound=Node)


def outermost_first(node: Node) -> tuple[int, int]:
    return node.home.depth, node.number


def _is_sure(what: Domain | Keyed, least: int, parent: Loop, domain: Domain) -> bool:
    """Whether a loop's test for a table entry always passes, as the same loop filled the table."""
    if not isinstance(what, Keyed) or least > 1:
        return False
    site = what.site
    return (site.parent, site.domain) == (parent, domain) and not (site.checks or site.support)


def adds_nothing_without(loop: Loop, reduction: Reduction) -> bool:
    """Whether the reduction adds zero in any outer iteration for which `loop` is empty."""

    @cache
    def is_zero(node: Node) -> bool:
        if node.home.depth < loop.depth - 1:
            return False  # it spans other iterations too
        if isinstance(node, Reduction):
            return loop in node.site.chain or is_zero(node.inputs[0])
        if isinstance(node, Combination):
            return all(map(is_zero, node.inputs))
        return isinstance(node, Product | Lookup) and any(map(is_zero, node.inputs))

    # Each pass over a table must reach the same keys, even to add nothing.
    is_table = isinstance(reduction, Keyed)
    return loop in reduction.site.chain or (not is_table and is_zero(reduction.inputs[0]))


class Nodes:
    """The factory of one kernel's IR loops and nodes. It returns the same object for equal ones."""

    def __init__(self) -> None:
        self._made: dict[Hashable, Any] = {}
        self.anchor = Loop(None, Domain(Space.ALL))
        self.one = self.make(One, self.anchor, ())

    def make(self, kind: Callable[..., N], *fields: Hashable) -> N:
        if (kind, fields) not in self._made:
            node = self._made[kind, fields] = kind(*fields)
            node.number = len(self._made)
        made: N = self._made[kind, fields]
        return made

    def loop(
        self,
        parent: Loop,
        domain: Domain,
        support: Keyed | Owners | None,
        needs: tuple[tuple[Domain | Keyed, int], ...],
        unlike: tuple[int, ...],
        apart: tuple[int, ...],
        reach: Reach | None,
        guard: tuple[tuple[tuple[Slot, tuple[int, ...]], ...], ...],
    ) -> Loop:
        """Make the IR loop, with its tests, for a nest's `Step`. Vertices are named by depth."""
        if not support:
            needs = tuple(need for need in needs if not _is_sure(*need, parent, domain))
        key = (parent, domain, support, needs, unlike, apart, reach, guard)
        if key not in self._made:
            loop = self._made[key] = Loop(parent, domain)
            loop.support = (
                self.listed(support, loop.low) if isinstance(support, Owners) else support
            )
            if isinstance(support, Keyed):
                support.site.is_listed = True
            loop.inputs = (loop.support,) if loop.support else self._sources(parent, domain)
            if reach:
                ball = self.make(Ball, self.anchor, (), reach.radius, reach.low)
                loop.checks.append((self.make(Depth, loop, (ball,)), reach.radius + 1 - reach.most))
            if guard:
                loop.checks.append((self._any_holds(loop, guard), 1))
            for depth in unlike:
                loop.checks.append((self.make(Unlike, loop, (), loop.chain[depth]), 1))
            for depth in apart:
                row = self._dense(loop, Domain(Space.ALL, (depth,)))
                loop.checks.append((self.make(Unlike, loop, (row,), loop.chain[depth]), 1))
            for what, least in needs:
                size = (
                    self.lookup(what, loop) if isinstance(what, Keyed) else self.count(loop, what)
                )
                loop.checks.append((size, least))
        made: Loop = self._made[key]
        return made

    def keys(self, site: Loop) -> Loop:
        """Make a loop that visits each vertex that the loop `site` reaches, once per anchor."""
        domain = Domain(Space.ALL, (), 0 if site.low else None)
        reached = self.table(self.anchor, site, self.one)
        return self.loop(self.anchor, domain, reached, (), (), (), None, ())

    def _any_holds(
        self, loop: Loop, guard: Iterable[Iterable[tuple[Slot, tuple[int, ...]]]]
    ) -> Node:
        products = (
            self.product(self.load(slot, tuple(loop.chain[d] for d in at)) for slot, at in weights)
            for weights in guard
        )
        return self.combination((product, 1) for product in products)

    def listed(self, owners: Owners, low: bool) -> Listed:
        view = View(owners.space, owners.far)
        built = self.make(Built, self.anchor, (), view, Reading(low, owners.shared))
        return self.make(Listed, self.anchor, (built,), owners)

    def _built(self, owner: Loop, space: Space) -> tuple[Node, ...]:
        if space is Space.ALL:
            return ()
        listed = owner.support.owners if isinstance(owner.support, Listed) else None
        # Two lower neighbours are also two near ones.
        is_shared = listed is not None and listed.shared and listed.space in (space, Space.LOWER)
        reading = Reading(owner.low, is_shared)
        return (self.make(Built, self.anchor, (), owner.view(space), reading),)

    def _sources(self, inside: Loop, domain: Domain) -> tuple[Node, ...]:
        """The inputs of a domain: its innermost row's view, and the other rows' intersection."""
        if not domain.rows:
            return ()
        built = self._built(inside.chain[domain.rows[-1]], domain.space)
        if len(domain.rows) == 1:
            return built
        return (self._dense(inside, Domain(domain.space, domain.rows[:-1])), *built)

    def _dense(self, inside: Loop, domain: Domain) -> Dense:
        return self.make(
            Dense, inside.chain[domain.rows[-1]], self._sources(inside, domain), domain
        )

    def count(self, inside: Loop, domain: Domain) -> Node:
        home = inside.chain[max(*domain.rows, domain.bound or 0, 0)]
        return self.make(Count, home, self._sources(inside, domain), domain)

    def sum(self, loop: Loop, value: Node) -> Node:
        assert loop.parent is not None
        if value.home is loop or loop.support or loop.checks:
            return self.make(Sum, loop.parent, (value,), loop)
        return self.product([value, self.count(loop.parent, loop.domain)])

    def table(self, home: Loop, key: Loop, value: Node) -> Keyed:
        return self.make(Keyed, home, (value,), key)

    def lookup(self, table: Keyed, loop: Loop) -> Node:
        return self.make(Lookup, loop, (table,))

    def product(self, factors: Iterable[Node]) -> Node:
        """Make a product node, outer factors first so that their product is hoisted."""
        ordered = sorted((f for f in factors if f is not self.one), key=outermost_first)
        return reduce(lambda a, b: self.make(Product, b.home, (a, b)), ordered or [self.one])

    def combination(self, addends: Iterable[tuple[Node, int]]) -> Node:
        merged: dict[Node, int] = {}
        for node, coefficient in addends:
            merged[node] = merged.get(node, 0) + coefficient
        nodes = tuple(sorted(merged, key=outermost_first))
        coefficients = tuple(merged[node] for node in nodes)
        if coefficients == (1,):
            return nodes[0]
        return self.make(Combination, nodes[-1].home, nodes, coefficients)

    def address(self, at: tuple[Loop, ...]) -> Address:
        home = max((self.anchor, *at), key=lambda loop: loop.depth)
        inputs: tuple[Node, ...] = ()
        if len(at) == 2:
            outer = at[at[0] is home]
            walked = home.domain.rows[-1:] == (outer.depth,)
            home.reads_arc |= outer is not self.anchor and walked
            if outer is not self.anchor and not walked:
                space = home.domain.space
                inputs = (self.make(Arcs, outer, self._built(outer, space), space),)
        return self.make(Address, home, inputs, at)

    def load(self, slot: Slot, at: tuple[Loop, ...]) -> Node:
        address = self.address(at)
        return self.make(Load, address.home, (address,), slot)

    def in_state(self, code: Node, state: int, states: int) -> Node:
        return self.make(InState, code.home, (code,), state, states)
