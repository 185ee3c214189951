"""Rule *tally*: add a count by states to the one lane that the host's states select.

A count by states is a product of one test for each place, and a directed clique of four has 729 of
them. A place is in just one state, so all but one of those products are zero. So a loop computes a
code from the states, and looks up the lane that it adds to.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, reduce
from itertools import product, zip_longest
from math import prod

from rootcount.kernels.llvm.writer import Array, Function, Value
from rootcount.kernels.loops import ir

#: The state of each of some places, and the other factors of a product.
_Monomial = tuple[frozenset[tuple[ir.Node, int]], tuple[ir.Node, ...]]
_Nodes = tuple[ir.Node, ...]
#: For each code, the coefficient with which a product is added to each lane.
_Targets = dict[int, Counter[int]]

#: More products than this are added by a loop, so that the code does not grow with the states.
#: The loop is slower, so this allows for five edges of three states each, as in a directed census.
_MOST_INLINED = 3**5


def _in_order(nodes: Iterable[ir.Node]) -> tuple[ir.Node, ...]:
    return tuple(sorted(nodes, key=ir.outermost_first))


class Tally:
    def __init__(self, value: Callable[[ir.Node], Value], number: str) -> None:
        """Set up tallying. `value` emits a node as an integer of the LLVM type `number`."""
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
        """Emit code that adds each (lane, node) of `addends` to that lane of the row."""
        groups: dict[_Nodes, dict[_Nodes, _Targets]] = defaultdict(dict)
        for lane, node in addends:
            for (tests, rest), coefficient in self._expanded(node).items():
                states = dict(tests)
                places = _in_order(states)
                code = reduce(
                    lambda code, place: code * self._states[place] + states[place], places, 0
                )
                groups[places].setdefault(rest, defaultdict(Counter))[code][lane] += coefficient
        for places, by_rest in groups.items():
            if len(by_rest) > _MOST_INLINED:
                self._add_by_list(row, places, by_rest)
                continue
            for rest, targets in by_rest.items():
                lists = [[t for t in targets[code].items() if t[1]] for code in self._codes(places)]
                for turn in zip_longest(*lists, fillvalue=(0, 0)):
                    self._add(row, places, rest, turn)

    def _codes(self, places: _Nodes) -> range:
        return range(prod(map(self._states.__getitem__, places)))

    def _code(self, function: Function, places: _Nodes) -> Value:
        code = function.constant(0)
        for place in places:
            code = code * self._states[place] + self._value(place).to("i64")
        return code

    def _add(
        self, row: Array, places: _Nodes, rest: _Nodes, targets: Sequence[tuple[int, int]]
    ) -> None:
        """Emit the addition of one product, with the lane and coefficient `targets[code]`."""
        function = row.pointer.function
        code = self._code(function, places)

        def chosen(numbers: tuple[int, ...], type_: str) -> Value:
            if len(set(numbers)) == 1:
                return function.constant(numbers[0], type_)
            return function.constants(numbers, type_)[code]

        lanes, coefficients = zip(*targets, strict=True)
        amount = reduce(Value.__mul__, map(self._value, rest), chosen(coefficients, self._number))
        row.add(chosen(lanes, "i64"), amount)

    def _add_by_list(self, row: Array, places: _Nodes, by_rest: dict[_Nodes, _Targets]) -> None:
        """Emit one loop that adds many products, from a constant list for each state code."""
        function, starts, additions = row.pointer.function, [0], list[tuple[int, int, int]]()
        products = function.local(len(by_rest), self._number)
        one = function.constant(1, self._number)
        for index, rest in enumerate(by_rest):
            products[index] = reduce(Value.__mul__, list(map(self._value, rest)) or [one])
        for code in self._codes(places):
            for index, targets in enumerate(by_rest.values()):
                additions += [(index, *target) for target in targets.get(code, {}).items()]
            starts.append(len(additions))
        indices, lanes, coefficients = map(
            function.constants, zip(*additions, strict=True), ("i32", "i32", self._number)
        )
        ends = function.constants(starts, "i32").after(self._code(function, places))
        with function.range(ends[0], ends[1]) as each:
            row.add(lanes[each], products[indices[each]] * coefficients[each])
