"""Turn the loop IR of some nests into a kernel: an LLVM function that runs for one anchor."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from rootcount.kernels.access.matrix import MatrixSets
from rootcount.kernels.access.memory import Memory
from rootcount.kernels.access.mirrors import Mirror
from rootcount.kernels.access.strips import in_strips
from rootcount.kernels.access.tables import Tables
from rootcount.kernels.contract.frame import (
    Barren,
    Reading,
    Room,
    State,
    Target,
    View,
    ViewState,
    view_state,
)
from rootcount.kernels.emit.bodies import Emitter
from rootcount.kernels.llvm.writer import Function, Value
from rootcount.kernels.loops import ir
from rootcount.kernels.loops.schedule import Scheduler
from rootcount.plan.nests.nest import Domain, Need, Owners, Space
from rootcount.plan.tables import Table

#: Filling a matrix pays if two of the anchor's neighbours have about this many others in common.
_DENSE = 8


class Emitted(NamedTuple):
    """The LLVM IR of `kernel(frame, tables, anchor)`, and the memory that it needs."""

    code: str
    #: The plan's number of each table in its second frame.
    tables: tuple[int, ...]
    #: The arrays of its first frame that it uses.
    arrays: set[str]
    views: dict[View, Reading]
    zeros: Room
    scratch: Room


def _is_dense(emitter: Emitter, matrix: Mirror) -> Value:
    view = View(matrix.space, far=False)
    emitter.build(view, Reading(matrix.owners is Space.LOWER, shared=False))
    state = emitter.memory.array("views")
    owners, entries = (state[view_state(view, f)] for f in (ViewState.OWNERS, ViewState.ENTRIES))
    is_dense = owners * owners * owners * _DENSE < entries * entries
    if not isinstance(emitter.sets, MatrixSets):
        return is_dense
    side = in_strips(emitter.sets.size(Space.NEAR))
    return is_dense & (side * side < emitter.memory.array("state")[State.PAIR_ROOM])


def emit(
    outputs: Sequence[ir.Output],
    needs: Sequence[Need],
    tables: Sequence[Table],
    target: Target,
    width: int,
) -> Emitted:
    """Emit the kernel that computes `outputs` at anchors that meet `needs`, for one row width."""
    function = Function("ptr", "ptr", "i64", checked=target.checked)
    frame, _, anchor = function.arguments
    memory = Memory(function, frame)
    for domain, least in needs:
        if isinstance(domain, Domain):
            sizes = memory.find("lower" if domain.space is Space.LOWER else "degrees")
            function.return_unless(sizes[anchor] >= least)
        elif isinstance(domain, Owners):
            lack = Barren.AMONG_LOWER if domain.space is Space.LOWER else Barren.ANY
            function.return_unless((memory.find("barren")[anchor] & int(lack)).equals(0))
    function.place_setup()
    memory.count_steps()
    loop, work, scheduler = outputs[0].home, tuple(outputs), Scheduler()
    handed = tuple(ir.tables_of(outputs))
    start = partial(
        Emitter, memory, Tables(function, tables, target, handed), scheduler, loop, width
    )
    sparse, dense = start(matrices=False), start(matrices=target.dense)
    for owners, least in needs:
        if isinstance(owners, Owners):
            sparse.build(
                View(owners.space, owners.far), Reading(owners.space is Space.LOWER, owners.shared)
            )
            function.return_unless(sparse.sets.owner_count(owners) >= least)
    mirrors = (mirror for each in scheduler.passes(loop, work) for mirror in dense.mirrors_in(each))
    if matrix := next((mirror for mirror in mirrors if mirror.owners), None):
        with function.when(_is_dense(sparse, matrix)):
            dense.body(loop, work)
            function.return_unless(function.constant(0, "i1"))
    sparse.body(loop, work)
    rooms = memory.used["zeros"], memory.used["scratch"]
    return Emitted(str(function), handed, memory.names, sparse.views, *rooms)
