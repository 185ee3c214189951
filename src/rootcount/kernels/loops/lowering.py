"""Lower a plan's nests to the loop IR: forward sums, and a reverse pass that reaches the roots.

The count at a root is the derivative of the total by a weight there. So it is the product of
what lies inside the root's loop and all that lies outside it, summed over the outer loops.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from rootcount.kernels.loops.ir import Keyed, Loop, Node, Nodes, Output, Sum
from rootcount.patterns.small import mask_of
from rootcount.plan.atoms.cutting import ARC_CODE, LEFT_OUT, VERTEX_CODE, PlacedFactor, is_given
from rootcount.plan.nests.anchoring import Nest
from rootcount.plan.nests.nest import Domain, Owners, Part, Step
from rootcount.plan.plan import Plan
from rootcount.plan.tables import Kind, Slot

Weights = tuple[PlacedFactor, ...]
#: For a loop, a slot and the loops that give the row: what is added there, with its coefficients.
_Additions = dict[tuple[Loop, Slot, tuple[Loop, ...]], list[tuple[Node, int]]]

#: Past this many outputs by states, a sum for each would make the code far too long.
_MOST_SUMMED = 1000


class _Scope(NamedTuple):
    """A position in a nest: the innermost loop, and the pattern vertex that each loop binds."""

    loop: Loop
    vertices: tuple[int, ...]

    def of(self, vertex: int) -> Loop:
        return self.loop.chain[self.vertices.index(vertex)]

    def up_to(self, vertex: int) -> "_Scope":
        return _Scope(self.of(vertex), self.vertices[: self.vertices.index(vertex) + 1])


class _Goal(NamedTuple):
    """A rooted count that the reverse pass carries into the loops, until its roots are bound."""

    slot: Slot
    roots: tuple[int, ...]
    #: The weights that no outer loop has applied.
    weights: Weights
    #: Inside a table's loops: for each key, all that lies outside the table.
    adjoint: Keyed | None = None


#: For each goal, what lies outside: a sum of products, each with its coefficient.
_Goals = dict[_Goal, list[tuple[tuple[Node, ...], int]]]


def _owned(part: Part, weights: Weights) -> Weights:
    return tuple(weight for weight in weights if mask_of(weight.at) & part.vertices)


def _renamed(vertices: tuple[int, ...], pool: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(pool[0] if v in pool else v for v in vertices)


def _by_twin(pool: tuple[int, ...], weights: Weights) -> dict[int, Weights]:
    """Each twin's weights, moved onto the one vertex that the twins' shared loop binds."""
    return {
        twin: tuple(
            sorted(PlacedFactor(_renamed(w.at, pool), w.factor) for w in weights if twin in w.at)
        )
        for twin in pool
    }


def _merged(one: Weights, other: Weights) -> Weights:
    return tuple(sorted(one + other))


class _Lowering:
    def __init__(self, nodes: Nodes, plan: Plan) -> None:
        self.nodes, self.slots, self.states = nodes, plan.slots, plan.states
        self.tables = plan.tables
        self.outputs: _Additions = {}
        self.enter = cache(self._enter)
        self.single = cache(self._single)
        self.distinct = cache(self._distinct)

    def _enter(self, step: Step, outer: _Scope) -> _Scope:
        vertices = (*outer.vertices, step.vertex)

        def depths(named: Iterable[int]) -> tuple[int, ...]:
            return tuple(sorted(map(vertices.index, named)))

        def resolved(domain: Domain) -> Domain:
            bound = None if domain.bound is None else vertices.index(domain.bound)
            return Domain(domain.space, depths(domain.rows), bound)

        def keys(part: Part) -> Keyed:
            assert part.scope is not None
            step, home = part.step, outer.up_to(part.scope)
            scope = self.enter(step, home)
            while step.then:
                step, scope = step.then, self.enter(step.then, scope)
            return self.nodes.table(home.loop, scope.loop, self.nodes.one)

        needs = tuple(
            (keys(what) if isinstance(what, Part) else resolved(what), least)
            for what, least in step.needs
            if not isinstance(what, Owners)  # only the anchor has those
        )
        support = keys(step.support) if isinstance(step.support, Part) else step.support
        guard = tuple(
            tuple((self.slots[factor], tuple(map(vertices.index, at))) for at, factor in weights)
            for weights in step.guard
        )
        tests = depths(step.unlike), depths(step.apart), step.reach, guard
        return _Scope(
            self.nodes.loop(outer.loop, resolved(step.domain), support, needs, *tests), vertices
        )

    def _weight(self, weight: PlacedFactor, scope: _Scope) -> Node:
        at, factor = tuple(map(scope.of, weight.at)), weight.factor
        if self.states and is_given(factor) and len(at) == 1:
            types, code = self.states.vertices, self.nodes.load(self.slots[VERTEX_CODE], at)
            return self.nodes.in_state(code, types.index(factor.marks[0].number), len(types) + 1)
        if self.states and is_given(factor):
            # Each edge is read from its outer end. The marks are those of (0, 1) and of (1, 0).
            is_turned = at[0].depth > at[1].depth
            code = self.nodes.load(self.slots[ARC_CODE], at[::-1] if is_turned else at)
            return self.nodes.in_state(code, factor.marks[is_turned].number, len(self.states.arcs))
        return self.nodes.load(self.slots[factor], self._row(self.slots[factor], at))

    def _row(self, slot: Slot, at: tuple[Loop, ...]) -> tuple[Loop, ...]:
        """The loops that index a slot's row, in a fixed order if both arcs of an edge share it."""
        is_edge = self.tables[slot.table].kind is Kind.EDGE
        return tuple(sorted(at, key=lambda loop: loop.depth)) if is_edge else at

    def _factors(
        self, step: Step, scope: _Scope, weights: Weights, skipped: Part | None = None
    ) -> tuple[list[Node], Weights]:
        """The nodes that a step multiplies, and the weights that are left for later steps."""
        bound, cut = mask_of(scope.vertices), sum(part.vertices for part in step.parts)
        factors, left = [], []
        for weight in weights:
            if not mask_of(weight.at) & ~bound:
                factors.append(self._weight(weight, scope))
            elif not mask_of(weight.at) & cut:
                left.append(weight)
        for part in step.parts:
            if part is skipped:
                continue
            owned = _owned(part, weights)
            if part.taken:
                factors.append(self._detour(part, scope, owned))
            elif part.pool:
                twins = tuple(sorted(_by_twin(part.pool, owned).values()))
                factors.append(self.distinct(part, scope, twins))
            else:
                factors.append(self.single(part, scope, owned))
        return factors, tuple(left)

    def _total(self, step: Step, outer: _Scope, weights: Weights, adjoint: Keyed | None) -> Node:
        """The IR node for the sum over a step's loop and all the loops inside it."""
        scope = self.enter(step, outer)
        factors, left = self._factors(step, scope, weights)
        factors += self._onward(step, scope, left, adjoint)
        return self.nodes.sum(scope.loop, self.nodes.product(factors))

    def _onward(
        self, step: Step, scope: _Scope, left: Weights, adjoint: Keyed | None
    ) -> list[Node]:
        if step.then:
            return [self._total(step.then, scope, left, adjoint)]
        return [self.nodes.lookup(adjoint, scope.loop)] if adjoint else []

    def _single(self, part: Part, holder: _Scope, weights: Weights) -> Node:
        """The IR node for a part's sum. A pool of twins is summed as if it were one vertex."""
        if part.scope is None:
            return self._total(part.step, holder, weights, None)
        home = scope = holder.up_to(part.scope)
        step: Step | None = part.step
        factors = []
        while step:
            scope = self.enter(step, scope)
            found, weights = self._factors(step, scope, weights)
            factors += found
            step = step.then
        table = self.nodes.table(home.loop, scope.loop, self.nodes.product(factors))
        return self.nodes.lookup(table, holder.loop)

    def _detour(self, part: Part, holder: _Scope, weights: Weights) -> Node:
        """The IR node for the sum over a detour vertex, less its rivals if it has no weight.

        With a weight or a root, other requests subtract the rivals: see `shapes.on_rivals`.
        """
        if any(weight.factor == LEFT_OUT for weight in weights):
            return self.nodes.one
        total = self.single(part, holder, weights)
        if weights:
            return total
        return self.nodes.combination([(total, 1), (self.nodes.one, -part.taken)])

    def _distinct(self, part: Part, holder: _Scope, twins: tuple[Weights, ...]) -> Node:
        """The IR node for a sum over distinct twins, by inclusion-exclusion on their collisions.

        Without weights this is the falling factorial.
        """
        if not twins:
            return self.nodes.one
        first, *rest = twins
        free = [self.single(part, holder, first), self.distinct(part, holder, tuple(rest))]
        addends = [(self.nodes.product(free), 1)]
        for i, other in enumerate(rest):
            met = sorted([*rest[:i], _merged(first, other), *rest[i + 1 :]])
            addends.append((self.distinct(part, holder, tuple(met)), -1))
        return self.nodes.combination(addends)

    def _rooted_twin(
        self, part: Part, holder: _Scope, root: Weights, others: Sequence[Weights]
    ) -> dict[Weights, Node]:
        """For a root in a pool, the IR sums over the other twins, keyed by the root's weights."""
        found = defaultdict(list)
        level = {(root, tuple(sorted(others))): 1}
        while level:
            deeper: dict[tuple[Weights, tuple[Weights, ...]], int] = defaultdict(int)
            for (weights, rest), coefficient in level.items():
                found[weights].append((self.distinct(part, holder, rest), coefficient))
                for i, other in enumerate(rest):
                    deeper[_merged(weights, other), rest[:i] + rest[i + 1 :]] -= coefficient
            level = deeper
        return {weights: self.nodes.combination(sums) for weights, sums in found.items()}

    def _collapsed(self, outside: list[tuple[tuple[Node, ...], int]]) -> tuple[list[Node], int]:
        """Sum products of IR nodes. Returns the sum as a list of factors and a coefficient."""
        if len(outside) == 1:
            return list(outside[0][0]), outside[0][1]
        addends = ((self.nodes.product(factors), c) for factors, c in outside)
        return [self.nodes.combination(addends)], 1

    def reverse(self, step: Step, scope: _Scope, goals: _Goals) -> None:
        """The reverse pass: output the counts whose roots this step binds, then recurse."""
        inner: dict[Part | None, _Goals] = defaultdict(lambda: defaultdict(list))
        for goal, outside in goals.items():
            unbound = mask_of(goal.roots) & ~mask_of(scope.vertices)
            part = next((part for part in step.parts if part.vertices & unbound), None)
            factors, coefficient = self._collapsed(outside)
            found, left = self._factors(step, scope, goal.weights, part)
            factors += found
            if unbound and not part:
                inner[None][goal._replace(weights=left)].append((tuple(factors), coefficient))
                continue
            factors += self._onward(step, scope, left, goal.adjoint)
            if part is None:
                row = self._row(goal.slot, tuple(map(scope.of, goal.roots)))
                addends = self.outputs.setdefault((scope.loop, goal.slot, row), [])
                addends.append((self.nodes.product(factors), coefficient))
                continue
            owned = _owned(part, goal.weights)
            variants: dict[Weights, Node] = {owned: self.nodes.one}
            if part.pool:
                twins = _by_twin(part.pool, owned)
                root = twins.pop(unbound.bit_length() - 1)
                variants = self._rooted_twin(part, scope, root, list(twins.values()))
            for weights, others in variants.items():
                deeper = _Goal(goal.slot, _renamed(goal.roots, part.pool), weights)
                inner[part][deeper].append(((*factors, others), coefficient))
        for part, passed in inner.items():
            first = part.step if part else step.then
            assert first is not None
            outer = scope
            if part and part.scope is not None:
                outer = scope.up_to(part.scope)
                passed = self._through_table(outer.loop, scope.loop, passed)
            elif part and part.deferred:
                passed = self._through_table(self.nodes.anchor, scope.loop, passed)
                outer = _Scope(self.nodes.keys(scope.loop), (scope.vertices[0], step.vertex))
                passed = self._at_keys(outer.loop, passed)
            self.reverse(first, self.enter(first, outer), passed)

    def _at_keys(self, loop: Loop, goals: _Goals) -> _Goals:
        """Read the reverse pass's adjoint tables as plain factors, in a loop over their keys."""
        return {
            goal._replace(adjoint=None): [
                ((*factors, self.nodes.lookup(goal.adjoint, loop)), c) for factors, c in outside
            ]
            for goal, outside in goals.items()
            if goal.adjoint
        }

    def _through_table(self, home: Loop, key: Loop, goals: _Goals) -> _Goals:
        """In the reverse pass, sum the factors outside a keyed table into an adjoint table."""
        passed: _Goals = {}
        for goal, outside in goals.items():
            factors, coefficient = self._collapsed(outside)
            varying = self.nodes.product(f for f in factors if f.home.depth > home.depth)
            fixed = tuple(f for f in factors if f.home.depth <= home.depth)
            adjoint = self.nodes.table(home, key, varying)
            passed[goal._replace(adjoint=adjoint)] = [(fixed, coefficient)]
        return passed


def _without_sums(additions: _Additions) -> _Additions:
    """Rewrite additions of sums as additions of their terms, inside each sum's own loop."""
    moved: _Additions = defaultdict(list)
    for (site, slot, at), addends in additions.items():
        for node, coefficient in addends:
            loop, term = (node.site, node.inputs[0]) if isinstance(node, Sum) else (site, node)
            moved[loop, slot, at].append((term, coefficient))
    return moved


def lower(nests: Iterable[Nest], plan: Plan) -> list[Output]:
    """Lower nests to the loop IR. Returns the nodes that add one anchor's counts to the tables."""
    nodes = Nodes()
    lowering = _Lowering(nodes, plan)
    for step, requests in nests:
        goals: _Goals = defaultdict(list)
        for slot, coefficient, (roots, weights) in requests:
            goals[_Goal(slot, roots, weights)].append(((), coefficient))
        lowering.reverse(step, _Scope(nodes.anchor, (step.vertex,)), goals)
    outputs, additions = [], lowering.outputs
    if plan.states and len(additions) > _MOST_SUMMED:
        additions = _without_sums(additions)
    for (site, slot, at), addends in additions.items():
        value = nodes.combination(addends)
        sparse = plan.tables[slot.table].kind in (Kind.TUPLE, Kind.LIST)
        inputs = (value,) if sparse else (value, nodes.address(at))
        outputs.append(nodes.make(Output, nodes.anchor, inputs, site, slot, at))
    return outputs
