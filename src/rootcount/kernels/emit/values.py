"""Emit LLVM values for the loop IR's nodes, each once, in the outermost loop that allows it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce

from rootcount.kernels.access.fixed import FixedSets
from rootcount.kernels.access.keyed import KeyedRows
from rootcount.kernels.access.matrix import MatrixSets
from rootcount.kernels.access.memory import Memory
from rootcount.kernels.access.sets import Mask, Sets
from rootcount.kernels.access.tables import Tables
from rootcount.kernels.contract.frame import BLOCKS, LOCAL_VIEWS, MATRIX, Reading, View
from rootcount.kernels.emit.ball import BallSearch
from rootcount.kernels.emit.sieves import Sieve
from rootcount.kernels.llvm.writer import Array, Value, Variable
from rootcount.kernels.loops import ir


@dataclass
class Body:
    """What has been emitted in one loop's body so far."""

    values: dict[ir.Node, Value] = field(default_factory=dict)
    masks: dict[ir.Dense, Mask] = field(default_factory=dict)
    arcs: dict[ir.Node, Callable[[Value], Value]] = field(default_factory=dict)
    balls: dict[ir.Node, BallSearch] = field(default_factory=dict)
    sums: dict[ir.Node, Variable] = field(default_factory=dict)
    keyed: dict[ir.Loop, KeyedRows] = field(default_factory=dict)
    sieves: dict[ir.Loop, Sieve] = field(default_factory=dict)
    #: The sums that are tallied lie side by side: their row, and each one's lane in it.
    tallies: Array | None = None
    lanes: dict[ir.Node, int] = field(default_factory=dict)


def arithmetic(node: ir.Product | ir.Combination, value: Callable[[ir.Node], Value]) -> Value:
    if isinstance(node, ir.Product):
        return reduce(Value.__mul__, map(value, node.inputs))
    pairs = zip(node.inputs, node.coefficients, strict=True)
    return reduce(Value.__add__, [value(addend) * c for addend, c in pairs])


class Values:
    def __init__(self, memory: Memory, tables: Tables, anchor: ir.Loop, width: int) -> None:
        self.function, self.memory, self.tables = memory.function, memory, tables
        #: Arithmetic may have more bits than a table, and a store drops them.
        self.number = f"i{max(tables.target.bits, 64)}"
        start = memory, anchor, self.function.arguments[2]
        kind = {BLOCKS: Sets, MATRIX: MatrixSets}.get(width)
        self.sets = kind(*start) if kind else FixedSets(*start, width)
        self.bodies = {anchor: Body()}
        self.views: dict[View, Reading] = {}

    def value(self, node: ir.Node) -> Value:
        values = self.bodies[node.home].values
        if node not in values:
            values[node] = self._compute(node)
        return values[node]

    def _compute(self, node: ir.Node) -> Value:
        match node:
            case ir.One():
                return self.function.constant(1, self.number)
            case ir.Product() | ir.Combination():
                return arithmetic(node, self.value)
            case ir.Load(inputs=(address,)):
                return self.tables.weight(node.slot, self.value(address)).to(self.number)
            case ir.Address():
                return self._address(node)
            case ir.Count():
                return self.sets.count(node.home, node.domain, self.mask(node)).to(self.number)
            case ir.InState(inputs=(number,)):
                return self.value(number).equals(node.state).to(self.number)
            case ir.Sum():
                own = self.bodies[node.home]
                if own.tallies and node in own.lanes:
                    return own.tallies[own.lanes[node]]
                return own.sums[node].get()
            case ir.Lookup(inputs=(ir.Keyed() as table,)):
                rows = self.keyed(table)
                return rows.row(self.sets.cursors[node.home].number)[rows.places.get(table, 0)]
            case ir.Depth(inputs=(ball,)):
                depths = self.bodies[ball.home].balls[ball].depths
                return depths[self.sets.cursors[node.home].vertex]
            case ir.Unlike():
                vertex = self.sets.cursors[node.home].vertex
                if isinstance(row_bits := self.mask(node), Array):
                    return (row_bits[vertex >> 6] >> (vertex & 63) & 1 ^ 1).to(self.number)
                return vertex.differs(self.sets.cursors[node.other].vertex).to(self.number)
        raise TypeError(node)

    def _address(self, node: ir.Address) -> Value:
        cursor = self.sets.cursors[node.home]
        if len(node.at) < 2:
            return cursor.vertex if node.at else self.function.constant(0)
        if node.inputs:
            arc = self.arcs(node.inputs[0])(cursor.number)
        elif cursor.arc and all(loop.depth for loop in node.at):
            arc = cursor.arc()
        else:
            arc = self.sets.anchor_arc(node.home)
        return arc ^ 1 if node.at[0] is node.home else arc

    def keyed(self, table: ir.Keyed) -> KeyedRows:
        return self.bodies[table.home].keyed[table.site]

    def mask(self, reader: ir.Node | ir.Loop) -> Mask | None:
        """Emit the inputs of a loop's or node's domain. Returns the bit mask among them, if any."""
        for source in reader.inputs:
            self.prepare(source)
        return next((self.dense(n) for n in reader.inputs if isinstance(n, ir.Dense)), None)

    def dense(self, node: ir.Dense) -> Mask:
        masks = self.bodies[node.home].masks
        if node not in masks:
            masks[node] = self.sets.common(node.home, node.domain, self.mask(node))
        return masks[node]

    def arcs(self, node: ir.Node) -> Callable[[Value], Value]:
        assert isinstance(node, ir.Arcs)
        arcs = self.bodies[node.home].arcs
        if node not in arcs:
            self.mask(node)
            arcs[node] = self.sets.arcs_from(node.home, node.space)
        return arcs[node]

    def build(self, view: View, reading: Reading) -> None:
        if view not in self.views:
            builder = self.memory.array("builders", "ptr")[LOCAL_VIEWS.index(view)]
            self.function.call(builder, self.function.arguments[::2])
        self.views[view] = reading.joined(self.views.get(view, reading))

    def prepare(self, node: ir.Node) -> None:
        """Emit a node of the current body now, so that the loops that follow can use it."""
        match node:
            case ir.Built():
                self.build(node.view, node.reading)
            case ir.Listed():
                self.prepare(node.inputs[0])
            case ir.Ball() if node not in (balls := self.bodies[node.home].balls):
                balls[node] = BallSearch(self.memory, self.sets.anchor, node.radius, node.low)
            case ir.Keyed() | ir.Ball():
                pass
            case ir.Dense():
                self.dense(node)
            case ir.Arcs():
                self.arcs(node)
            case _:
                self.value(node)
