"""Emit the body of a loop: its values, its passes over inner loops, and what it adds up."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from functools import reduce

from rootcount.kernels import ir
from rootcount.kernels.ball import Ball
from rootcount.kernels.fixed import FixedSets
from rootcount.kernels.frame import BLOCKS, LOCAL_VIEWS, Reading, View
from rootcount.kernels.keyed import DenseRows, KeyedRows, ListedRows
from rootcount.kernels.memory import Memory
from rootcount.kernels.mirrors import Mirror, Mirrors
from rootcount.kernels.schedule import Pass, Scheduler
from rootcount.kernels.sets import Mask, Sets
from rootcount.kernels.sieves import Sieve, is_sifted
from rootcount.kernels.sweeps import Sweeps
from rootcount.kernels.tables import Tables
from rootcount.kernels.tally import Tally
from rootcount.kernels.tuples import add_to_list, add_to_tuple, key_length
from rootcount.kernels.writer import Array, Value, Variable
from rootcount.plan.atoms import Kind


@dataclass
class _Body:
    """What has been emitted in one loop's body so far."""

    values: dict[ir.Node, Value] = field(default_factory=dict)
    masks: dict[ir.Dense, Mask] = field(default_factory=dict)
    arcs: dict[ir.Node, Callable[[Value], Value]] = field(default_factory=dict)
    balls: dict[ir.Node, Ball] = field(default_factory=dict)
    sums: dict[ir.Node, Variable] = field(default_factory=dict)
    keyed: dict[ir.Loop, KeyedRows] = field(default_factory=dict)
    sieves: dict[ir.Loop, Sieve] = field(default_factory=dict)
    #: The sums that are tallied lie side by side: their row, and each one's lane in it.
    tallies: Array | None = None
    lanes: dict[ir.Node, int] = field(default_factory=dict)


class Emitter:
    def __init__(
        self,
        memory: Memory,
        tables: Tables,
        scheduler: Scheduler,
        anchor: ir.Loop,
        width: int,
        matrices: bool,
    ) -> None:
        """Sweeps may mirror arcs between the anchor's neighbours only if `matrices`."""
        self.function, self.memory, self.tables = memory.function, memory, tables
        #: Arithmetic may have more bits than a table, and a store drops them.
        self.number = f"i{max(tables.target.bits, 64)}"
        start = memory, anchor, self.function.arguments[2]
        self.sets = Sets(*start) if width == BLOCKS else FixedSets(*start, width)
        self.scheduler, self.tally = scheduler, Tally(self.value, self.number)
        self.mirrors, self.sweeps = Mirrors(memory, self.sets, tables), None
        if isinstance(self.sets, FixedSets) and self.number == "i64":
            self.sweeps = Sweeps(self, self.sets, self.mirrors, matrices)
        self.bodies = {anchor: _Body()}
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
            case ir.Product(inputs=(left, right)):
                return self.value(left) * self.value(right)
            case ir.Combination():
                pairs = zip(node.inputs, node.coefficients, strict=True)
                return reduce(Value.__add__, [self.value(addend) * c for addend, c in pairs])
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
        """Prepare what a domain is read from. Returns the bit set among that, if any."""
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
                balls[node] = Ball(self.memory, self.sets.anchor, node.radius, node.low)
            case ir.Keyed() | ir.Ball():
                pass
            case ir.Dense():
                self.dense(node)
            case ir.Arcs():
                self.arcs(node)
            case _:
                self.value(node)

    def mirrors_in(self, each: Pass) -> list[Mirror]:
        return list(self.sweeps.mirrors_in(each)) if self.sweeps else []

    def body(self, loop: ir.Loop, work: tuple[ir.Reduction, ...]) -> None:
        own, passes = self.bodies[loop], self.scheduler.passes(loop, work)
        swept = [self.sweeps is not None and self.sweeps.applies(each) for each in passes]
        if loop.parent and not all(swept):
            self.memory.return_if_stopped()
        self._open_reductions(loop, passes)
        for each, is_swept in zip(passes, swept, strict=True):
            for node in each.reads:
                self.prepare(node)
            if self.sweeps and is_swept:
                for node, total in self.sweeps.emit(each).items():
                    own.sums[node].set(total)
                continue
            mirrors = (mirror for mirror in self.mirrors_in(each) if mirror.home is loop)
            with self.mirrors.opened(mirrors), self._loop(each.loop):
                self.body(each.loop, each.work)
        self._add_all([reduction for reduction in work if reduction.site is loop])
        self._clear(own)

    def _open_reductions(self, loop: ir.Loop, passes: Sequence[Pass]) -> None:
        own, tables = self.bodies[loop], dict[ir.Loop, list[ir.Keyed]]()
        for node in (node for each in passes for node in each.work if node.home is loop):
            if isinstance(node, ir.Sum) and self.tally.applies(node.inputs[0]):
                own.lanes[node] = len(own.lanes)
            elif isinstance(node, ir.Sum):
                own.sums[node] = self.function.variable(self.function.constant(0, self.number))
            elif isinstance(node, ir.Keyed):
                tables.setdefault(node.site, []).append(node)
        if own.lanes:
            own.tallies = self.function.zeros(len(own.lanes), self.number)
        for site, found in tables.items():
            if site.is_listed or not isinstance(self.sets, FixedSets):
                own.keyed[site] = ListedRows(self.memory, found, self.number)
            else:
                count = self.sets.size(site.domain.space)
                own.keyed[site] = DenseRows(self.memory, found, self.number, count)

    def _walk(self, loop: ir.Loop) -> AbstractContextManager[None]:
        self.bodies[loop] = _Body()
        match loop.support:
            case ir.Keyed():
                return self._keys(loop, loop.support)
            case ir.Listed():
                return self.sets.walk_owners(loop, loop.support.owners)
        return self.sets.walk(loop, self.mask(loop))

    @contextmanager
    def _loop(self, loop: ir.Loop) -> Iterator[None]:
        assert loop.parent is not None
        if not is_sifted(loop):
            with self._walk(loop):
                for check, least in loop.checks:
                    self.function.continue_unless(self.value(check) >= least)
                yield
            return
        sieves = self.bodies[loop.parent].sieves
        if loop not in sieves:
            sieves[loop] = Sieve(self.sets, loop)
            with self._walk(loop):
                sieves[loop].keep_if([self.value(check) >= least for check, least in loop.checks])
        self.bodies[loop] = _Body()
        with sieves[loop].kept():
            yield

    @contextmanager
    def _keys(self, loop: ir.Loop, table: ir.Keyed) -> Iterator[None]:
        rows = self.keyed(table)
        assert isinstance(rows, ListedRows)
        with rows.keys() as key:
            self.sets.cursor(loop, key)
            yield

    def _add_all(self, reductions: Sequence[ir.Reduction]) -> None:
        tallied: dict[object, tuple[Array, list[tuple[int, ir.Node]]]] = {}
        for reduction in reductions:
            addend, own = reduction.inputs[0], self.bodies[reduction.home]
            if reduction in own.sums:
                own.sums[reduction].add(self.value(addend))
            elif isinstance(reduction, ir.Output) and len(reduction.inputs) == 1:
                self._add_at_tuple(reduction)
            elif target := self._target(reduction):
                name, row, lane = target
                if self.tally.applies(addend):
                    tallied.setdefault(name, (row, []))[1].append((lane, addend))
                else:
                    row.add(lane, self.value(addend))
        for row, addends in tallied.values():
            self.tally.add(row, addends)

    def _add_at_tuple(self, output: ir.Output) -> None:
        roots, table = [self.sets.cursors[loop].vertex for loop in output.at], output.slot.table
        value = self.value(output.inputs[0])
        if self.tables.shapes[table].kind is Kind.LIST:
            add_to_list(self.memory, roots, value)
        else:
            add_to_tuple(
                self.memory,
                table,
                roots,
                value,
                key_length(self.tables.shapes),
                f"i{self.tables.target.bits}",
            )

    def _target(self, reduction: ir.Reduction) -> tuple[object, Array, int] | None:
        """A name for the row in memory that a reduction adds to, that row, and the lane."""
        own = self.bodies[reduction.home]
        if isinstance(reduction, ir.Output):
            slot, address = reduction.slot, reduction.inputs[1]
            return (slot.table, address), self.tables.row(slot, self.value(address)), slot.lane
        if isinstance(reduction, ir.Sum):
            assert own.tallies is not None
            return reduction.home, own.tallies, own.lanes[reduction]
        assert isinstance(reduction, ir.Keyed)
        rows, key = self.keyed(reduction), self.sets.cursors[reduction.site].number
        if isinstance(rows, ListedRows):
            rows.visit(key)
        if reduction not in rows.places:
            return None  # it only counts the visits
        return id(rows), rows.row(key), rows.places[reduction]

    def _clear(self, own: _Body) -> None:
        """Leave the scratch as zero as it was found, at the cost of what was written."""
        for rows in own.keyed.values():
            rows.clear()
        for ball in own.balls.values():
            ball.release()
        for node, mask in own.masks.items():
            self.sets.release(node.home, node.domain, mask)
