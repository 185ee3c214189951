"""Emit a view's builder: it lists each nearby vertex's neighbours among the anchor's.

A round builds a view once per anchor, and all its nests use it.
"""

from collections.abc import Collection
from functools import partial
from zlib import crc32

from rootcount.kernels.access.memory import Memory
from rootcount.kernels.contract.frame import (
    MATRIX,
    VIEW_ARRAYS,
    Reading,
    View,
    ViewState,
    view_array,
    view_state,
)
from rootcount.kernels.llvm.writer import Function
from rootcount.kernels.views.entries import Entries
from rootcount.kernels.views.layouts import layout
from rootcount.kernels.views.matrix import MatrixRows


def view_builder(
    view: View, reading: Reading, read: Collection[str], width: int, checked: bool
) -> tuple[Function, set[str]]:
    """Emit `build(frame, anchor)`, which fills a view's `read` arrays. Also returns those it uses.

    It does nothing if it has already built the view for this anchor.
    """
    function = Function("ptr", "i64", checked=checked)
    frame, anchor = function.arguments
    memory, at = Memory(function, frame), partial(view_state, view)
    wanted = [name for name in VIEW_ARRAYS if view_array(view, name) in read]
    # Another round's builder may have left less of the same anchor's view.
    builder = crc32(repr((reading, wanted)).encode())
    state, stamp = memory.find("views"), (anchor + 1) | (builder << 31)
    function.return_unless(state[at(ViewState.STAMP)].differs(stamp))
    state[at(ViewState.STAMP)] = stamp
    function.place_setup()
    memory.count_steps()
    entries = Entries(memory, view, reading)
    is_matrix = width == MATRIX
    rows = MatrixRows(entries, view, wanted) if is_matrix else layout(entries, view, wanted, width)
    rows.clear(state[at(ViewState.OWNERS)])
    if not (view.far or is_matrix):
        entries.find_edges()
    rows.fill()
    state[at(ViewState.OWNERS)] = rows.owners.get()
    state[at(ViewState.SHARED)] = rows.shared.get()
    state[at(ViewState.ENTRIES)] = rows.entries.get()
    return function, memory.names
