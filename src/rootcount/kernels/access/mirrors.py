"""Emit mirrors: contiguous copies of table lanes, indexed by the anchor's neighbours.

A sweep reads its weights from mirrors, and adds to mirrors. They are filled before the outer loop
starts, and emptied into the tables after it, so that the tables' scattered rows are reached once.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from enum import Enum, auto
from typing import NamedTuple

from rootcount.kernels.access.memory import Memory
from rootcount.kernels.access.sets import Sets
from rootcount.kernels.access.strips import Strips, in_strips
from rootcount.kernels.access.tables import Tables
from rootcount.kernels.contract.frame import STRIP
from rootcount.kernels.llvm.writer import Array, Value, width
from rootcount.kernels.loops import ir
from rootcount.plan.nests.nest import Domain, Space
from rootcount.plan.tables import Slot


class _End(Enum):
    """Which table row a neighbour stands for: its own, or that of an arc to it or from it."""

    VERTEX = auto()
    HEAD = auto()
    TAIL = auto()


class Mirror(NamedTuple):
    """A contiguous copy of a lane, for the neighbours in `space` or their arcs with `home`.

    With `owners`, it is a matrix: for arcs between them and each neighbour in that space.
    """

    home: ir.Loop
    owners: Space | None
    space: Space
    is_output: bool
    slot: Slot
    end: _End


def _other_end(address: ir.Address) -> ir.Loop:
    """The loop that binds an arc's outer end. For a vertex, the anchor's loop."""
    return next((loop for loop in address.at if loop is not address.home), address.home.chain[0])


def mirror_of(node: ir.Load | ir.Output) -> Mirror | None:
    """The mirror for an innermost load or output. None if each cell would be used only once."""
    address = node.inputs[-1]
    assert isinstance(address, ir.Address)
    inner, other = address.home, _other_end(address)
    end = (
        _End.VERTEX if len(address.at) == 1 else _End.TAIL if address.at[0] is inner else _End.HEAD
    )
    home, owners = other, None
    if not other.far and other.depth > 1:
        home, owners = inner.chain[0], Space.LOWER if other.low else Space.NEAR
    elif other.depth >= inner.depth - 1:
        return None
    return Mirror(home, owners, inner.domain.space, isinstance(node, ir.Output), node.slot, end)


class Mirrors:
    def __init__(self, memory: Memory, sets: Sets, tables: Tables) -> None:
        self.memory, self.sets, self.tables = memory, sets, tables
        #: Where each open mirror lies.
        self._open: dict[Mirror, tuple[Strips, int]] = {}

    def vector(self, node: ir.Load | ir.Output, start: Value) -> Array:
        mirror, address = mirror_of(node), node.inputs[-1]
        assert mirror is not None
        assert isinstance(address, ir.Address)
        strips, lane = self._open[mirror]
        return self._of(mirror, strips, _other_end(address)).vector(start, lane)

    def _of(self, mirror: Mirror, strips: Strips, owner: ir.Loop) -> Strips:
        if mirror.owners is None:
            return strips
        stride = in_strips(self.sets.size(mirror.space)) * strips.lanes
        return strips._replace(cells=strips.cells.after(self.sets.cursors[owner].number * stride))

    @contextmanager
    def opened(self, mirrors: Iterable[Mirror]) -> Iterator[None]:
        """Allocate and fill mirrors, and add the output mirrors to the tables on leaving."""
        groups: dict[object, list[Mirror]] = {}
        for mirror in dict.fromkeys(mirrors):
            groups.setdefault((mirror[:4], self.tables.type(mirror.slot)), []).append(mirror)
        for group in groups.values():
            first, type_ = group[0], self.tables.type(group[0].slot)
            arena, bits = "zeros" if first.is_output else "scratch", width(type_) * len(group)
            cells = self.memory.allocate(arena, type_, bits, False, pairs=first.owners is not None)
            self._open |= {m: (Strips(cells, len(group)), lane) for lane, m in enumerate(group)}
            if not first.is_output:
                self._each_cell(group, self._fill)
        yield
        for group in groups.values():
            if group[0].is_output:
                self._each_cell(group, self._empty)

    def _fill(self, slot: Slot, address: Value, row: Array, place: int) -> None:
        row[place] = self.tables.weight(slot, address)

    def _empty(self, slot: Slot, address: Value, row: Array, place: int) -> None:
        self.tables.row(slot, address).add(slot.lane, row[place])
        row[place] = 0

    def _each_cell(
        self, group: list[Mirror], visit: Callable[[Slot, Value, Array, int], None]
    ) -> None:
        first, sets = group[0], self.sets
        with ExitStack() as loops:
            owner = first.home
            if first.owners:
                owner = ir.Loop(owner, Domain(first.owners))
                loops.enter_context(sets.walk(owner, None))
            inner = ir.Loop(owner, Domain(first.space, (owner.depth,) if owner.depth else ()))
            loops.enter_context(sets.walk(inner, None))
            cursor = sets.cursors[inner]
            row = self._of(first, self._open[first][0], owner).row(cursor.number)
            addresses = {_End.VERTEX: cursor.vertex}
            if any(mirror.end is not _End.VERTEX for mirror in group):
                arc = cursor.arc() if cursor.arc else sets.anchor_arc(inner)
                addresses |= {_End.HEAD: arc, _End.TAIL: arc ^ 1}
            for lane, mirror in enumerate(group):
                visit(mirror.slot, addresses[mirror.end], row, lane * STRIP)
