"""Emit the body of a loop: its passes over inner loops, and what it adds up."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager

from rootcount.kernels.access.keyed import DenseRows, ListedRows, LoggedRows
from rootcount.kernels.access.memory import Memory
from rootcount.kernels.access.mirrors import Mirror, Mirrors
from rootcount.kernels.access.sets import BitSets
from rootcount.kernels.access.tables import Tables
from rootcount.kernels.access.tuples import add_to_list, add_to_tuple, key_length
from rootcount.kernels.emit.sieves import Sieve, is_sifted
from rootcount.kernels.emit.sweeps import Sweeps, mirrors_of
from rootcount.kernels.emit.tally import Tally
from rootcount.kernels.emit.values import Body, Values
from rootcount.kernels.llvm.writer import Array
from rootcount.kernels.loops import ir
from rootcount.kernels.loops.gates import gated
from rootcount.kernels.loops.schedule import Pass, Scheduler
from rootcount.plan.nests.nest import Space
from rootcount.plan.tables import Kind


class Emitter(Values):
    def __init__(
        self,
        memory: Memory,
        tables: Tables,
        scheduler: Scheduler,
        anchor: ir.Loop,
        width: int,
        matrices: bool,
    ) -> None:
        """Set up a kernel's emitter. `matrices` lets sweeps mirror arcs between neighbours."""
        super().__init__(memory, tables, anchor, width)
        self.scheduler, self.tally = scheduler, Tally(self.value, self.number)
        self.mirrors, self.sweeps = Mirrors(memory, self.sets, tables), None
        if isinstance(self.sets, BitSets) and self.number == "i64":
            self.sweeps = Sweeps(self, self.sets, self.mirrors, matrices)

    def _is_swept(self, each: Pass) -> bool:
        return self.sweeps is not None and self.sweeps.applies(each)

    def mirrors_in(self, each: Pass) -> Iterator[Mirror]:
        """The mirrors of all the sweeps within a pass."""
        if self._is_swept(each):
            yield from mirrors_of(each)
        else:
            for inner in self.scheduler.passes(each.loop, each.work):
                yield from self.mirrors_in(inner)

    def body(self, loop: ir.Loop, work: tuple[ir.Reduction, ...]) -> None:
        own, passes = self.bodies[loop], self.scheduler.passes(loop, work)
        if loop.parent and not all(map(self._is_swept, passes)):
            self.memory.return_if_stopped()
            for inner in dict.fromkeys(each.loop for each in passes):
                self._skip_if_empty(inner, work)
        self._open_reductions(loop, passes)
        for each in passes:
            self._pass(loop, each)
        here = [reduction for reduction in work if reduction.site is loop]
        for weight, group in gated(here) if loop.depth == 1 and not passes else [(None, here)]:
            with self._unless_zero(weight, own):
                self._add_all(group)
        self._clear(own)

    def _pass(self, outer: ir.Loop, each: Pass) -> None:
        for node in each.reads:
            self.prepare(node)
        if self.sweeps and self._is_swept(each):
            for node, total in self.sweeps.emit(each).items():
                self.bodies[outer].sums[node].set(total)
            return
        mirrors = (mirror for mirror in self.mirrors_in(each) if mirror.home is outer)
        with self.mirrors.opened(mirrors), self._loop(each.loop):
            self.body(each.loop, each.work)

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
            count = self.sets.size(site.domain.space)
            if site.is_listed:
                own.keyed[site] = ListedRows(self.memory, found, self.number)
            elif site.far or not isinstance(self.sets, BitSets):
                own.keyed[site] = LoggedRows(self.memory, found, self.number, count)
            else:
                own.keyed[site] = DenseRows(self.memory, found, self.number, count)

    def _sieve(self, loop: ir.Loop) -> Sieve:
        assert loop.parent is not None
        sieves = self.bodies[loop.parent].sieves
        if loop not in sieves:
            sieves[loop] = Sieve(self.sets, loop)
            with self._walk(loop):
                sieves[loop].keep_if([self.value(check) >= least for check, least in loop.checks])
        return sieves[loop]

    def _skip_if_empty(self, inner: ir.Loop, work: tuple[ir.Reduction, ...]) -> None:
        """Sift an inner loop early, and skip a turn that adds nothing when that is empty."""

        def is_at_hand(node: ir.Node) -> bool:
            """Whether a node can be computed now, and leaves no scratch to clear."""
            is_local_mask = isinstance(node, ir.Dense) and node.domain.space is not Space.ALL
            return is_local_mask and isinstance(self.sets, BitSets)

        reads = self.scheduler.reads_of(inner)
        if (
            is_sifted(inner)
            and all(map(is_at_hand, reads))
            and all(ir.adds_nothing_without(inner, reduction) for reduction in work)
        ):
            for node in reads:
                self.prepare(node)
            self.function.continue_unless(self._sieve(inner).size.get().differs(0))

    def _walk(self, loop: ir.Loop) -> AbstractContextManager[None]:
        self.bodies[loop] = Body()
        match loop.support:
            case ir.Keyed():
                return self._keys(loop, loop.support)
            case ir.Listed():
                return self.sets.walk_owners(loop, loop.support.owners)
        return self.sets.walk(loop, self.mask(loop))

    @contextmanager
    def _loop(self, loop: ir.Loop) -> Iterator[None]:
        if not is_sifted(loop):
            with self._walk(loop):
                for check, least in loop.checks:
                    self.function.continue_unless(self.value(check) >= least)
                yield
            return
        sieve, self.bodies[loop] = self._sieve(loop), Body()
        with sieve.kept():
            yield

    @contextmanager
    def _keys(self, loop: ir.Loop, table: ir.Keyed) -> Iterator[None]:
        rows = self.keyed(table)
        assert isinstance(rows, ListedRows)
        with rows.keys() as key:
            self.sets.cursor(loop, key)
            yield

    @contextmanager
    def _unless_zero(self, weight: ir.Node | None, own: Body) -> Iterator[None]:
        if weight is None:
            yield
            return
        with self.function.when(self.value(weight).differs(0)):
            known = dict(own.values)
            yield
        own.values = known  # what was computed inside is not there for the code that follows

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
            length, type_ = key_length(self.tables.shapes), self.tables.type(output.slot)
            add_to_tuple(self.memory, table, roots, value, length, type_)

    def _target(self, reduction: ir.Reduction) -> tuple[object, Array, int] | None:
        """Where a reduction adds in memory: (a key for the row, the row, the lane), or None."""
        own = self.bodies[reduction.home]
        if isinstance(reduction, ir.Output):
            slot, address = reduction.slot, reduction.inputs[1]
            return (slot.table, address), self.tables.row(slot, self.value(address)), slot.lane
        if isinstance(reduction, ir.Sum):
            assert own.tallies is not None
            return reduction.home, own.tallies, own.lanes[reduction]
        assert isinstance(reduction, ir.Keyed)
        rows, key = self.keyed(reduction), self.sets.cursors[reduction.site].number
        if not isinstance(rows, DenseRows):
            rows.visit(key)
        if reduction not in rows.places:
            return None  # it only counts the visits
        return id(rows), rows.row(key), rows.places[reduction]

    def _clear(self, own: Body) -> None:
        """Emit code that zeroes the scratch which a loop's body has written."""
        for rows in own.keyed.values():
            rows.clear()
        for ball in own.balls.values():
            ball.release()
        for node, mask in own.masks.items():
            self.sets.release(node.home, node.domain, mask)
