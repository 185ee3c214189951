"""Rule *tally*: add at the index that the states of some edges give.

A count by states is a product of one test for each edge, and a clique of four has 729 of them. An
edge is in just one state, so all but one of those products are zero. So a loop computes a code
from the states, and looks up the lane that it adds to.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from functools import cache, reduce
from itertools import product

from rootcount.kernels.llvm.writer import Array, Value
from rootcount.kernels.loops import ir

_STATES = 3

#: The state of each of some edges, and the other factors of a product.
_Monomial = tuple[frozenset[tuple[ir.Node, int]], tuple[ir.Node, ...]]


def _in_order(nodes: Iterable[ir.Node]) -> tuple[ir.Node, ...]:
    return tuple(sorted(nodes, key=lambda node: (node.home.depth, node.number)))


class Tally:
    def __init__(self, value: Callable[[ir.Node], Value], number: str) -> None:
        """`value` emits a node, as an integer of the type `number`."""
        self._value, self._number = value, number
        self.applies = cache(self._applies)
        self._expanded = cache(self._expand)

    def _applies(self, node: ir.Node) -> bool:
        if isinstance(node, ir.Product | ir.Combination):
            return any(map(self.applies, node.inputs))
        return isinstance(node, ir.InState)

    def _expand(self, node: ir.Node) -> dict[_Monomial, int]:
        if not self.applies(node):
            return {(frozenset(), (node,)): 1}
        if isinstance(node, ir.InState):
            return {(frozenset([(node.inputs[0], node.state)]), ()): 1}
        found: Counter[_Monomial] = Counter()
        if isinstance(node, ir.Combination):
            for addend, coefficient in zip(node.inputs, node.coefficients, strict=True):
                found.update({m: c * coefficient for m, c in self._expanded(addend).items()})
            return found
        left, right = (self._expanded(factor).items() for factor in node.inputs)
        for ((tests, rest), c), ((more, others), d) in product(left, right):
            if len(dict(both := tests | more)) == len(both):  # or else an edge is in two states
                found[both, _in_order(rest + others)] += c * d
        return found

    def add(self, row: Array, addends: Iterable[tuple[int, ir.Node]]) -> None:
        """Add each node to its lane of the row."""
        groups: dict[tuple[tuple[ir.Node, ...], ...], dict[int, Counter[int]]] = {}
        for lane, node in addends:
            for (tests, rest), coefficient in self._expanded(node).items():
                states = dict(tests)
                edges = _in_order(states)
                code = reduce(lambda code, edge: code * _STATES + states[edge], edges, 0)
                groups.setdefault((edges, rest), defaultdict(Counter))[code][lane] += coefficient
        for (edges, rest), by_code in groups.items():
            targets = [
                [target for target in by_code[code].items() if target[1]]
                for code in range(_STATES ** len(edges))
            ]
            for turn in range(max(map(len, targets))):
                self._add(row, edges, rest, [t[turn] if turn < len(t) else (0, 0) for t in targets])

    def _add(
        self,
        row: Array,
        edges: Iterable[ir.Node],
        rest: Iterable[ir.Node],
        targets: list[tuple[int, int]],
    ) -> None:
        """`targets` has a lane and a coefficient for each code."""
        function = row.pointer.function
        code = function.constant(0)
        for edge in edges:
            code = code * _STATES + self._value(edge).to("i64")

        def chosen(numbers: tuple[int, ...], type_: str) -> Value:
            if len(set(numbers)) == 1:
                return function.constant(numbers[0], type_)
            return function.constants(numbers, type_)[code]

        lanes, coefficients = zip(*targets, strict=True)
        amount = reduce(Value.__mul__, map(self._value, rest), chosen(coefficients, self._number))
        row.add(chosen(lanes, "i64"), amount)
