"""Rule *tally*: add at the index that the states of some vertices and edges give.

A count by states is a product of one test for each place, and a directed clique of four has 729 of
them. A place is in just one state, so all but one of those products are zero. So a loop computes a
code from the states, and looks up the lane that it adds to.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from functools import cache, reduce
from itertools import product
from math import prod

from rootcount.kernels.llvm.writer import Array, Value
from rootcount.kernels.loops import ir

#: The state of each of some places, and the other factors of a product.
_Monomial = tuple[frozenset[tuple[ir.Node, int]], tuple[ir.Node, ...]]


def _in_order(nodes: Iterable[ir.Node]) -> tuple[ir.Node, ...]:
    return tuple(sorted(nodes, key=lambda node: (node.home.depth, node.number)))


class Tally:
    def __init__(self, value: Callable[[ir.Node], Value], number: str) -> None:
        """`value` emits a node, as an integer of the type `number`."""
        self._value, self._number = value, number
        #: How many states each place has.
        self._states: dict[ir.Node, int] = {}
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
            self._states[node.inputs[0]] = node.states
            return {(frozenset([(node.inputs[0], node.state)]), ()): 1}
        found: Counter[_Monomial] = Counter()
        if isinstance(node, ir.Combination):
            for addend, coefficient in zip(node.inputs, node.coefficients, strict=True):
                found.update({m: c * coefficient for m, c in self._expanded(addend).items()})
            return found
        left, right = (self._expanded(factor).items() for factor in node.inputs)
        for ((tests, rest), c), ((more, others), d) in product(left, right):
            if len(dict(both := tests | more)) == len(both):  # or else a place is in two states
                found[both, _in_order(rest + others)] += c * d
        return found

    def add(self, row: Array, addends: Iterable[tuple[int, ir.Node]]) -> None:
        """Add each node to its lane of the row."""
        groups: dict[tuple[tuple[ir.Node, ...], ...], dict[int, Counter[int]]] = {}
        for lane, node in addends:
            for (tests, rest), coefficient in self._expanded(node).items():
                states = dict(tests)
                places = _in_order(states)
                code = reduce(
                    lambda code, place: code * self._states[place] + states[place], places, 0
                )
                groups.setdefault((places, rest), defaultdict(Counter))[code][lane] += coefficient
        for (places, rest), by_code in groups.items():
            targets = [
                [target for target in by_code[code].items() if target[1]]
                for code in range(prod(map(self._states.__getitem__, places)))
            ]
            for turn in range(max(map(len, targets))):
                self._add(
                    row, places, rest, [t[turn] if turn < len(t) else (0, 0) for t in targets]
                )

    def _add(
        self,
        row: Array,
        places: Iterable[ir.Node],
        rest: Iterable[ir.Node],
        targets: list[tuple[int, int]],
    ) -> None:
        """`targets` has a lane and a coefficient for each code."""
        function = row.pointer.function
        code = function.constant(0)
        for place in places:
            code = code * self._states[place] + self._value(place).to("i64")

        def chosen(numbers: tuple[int, ...], type_: str) -> Value:
            if len(set(numbers)) == 1:
                return function.constant(numbers[0], type_)
            return function.constants(numbers, type_)[code]

        lanes, coefficients = zip(*targets, strict=True)
        amount = reduce(Value.__mul__, map(self._value, rest), chosen(coefficients, self._number))
        row.add(chosen(lanes, "i64"), amount)
