"""A stack of matrices: an array of three dimensions."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.readers.found import Found, Member, Pending, of_members
from rootcount.readers.layout import Layout
from rootcount.system.notes import counted

_AXES = ("first", "second", "last")


def from_stack(array: NDArray[Any], layout: Layout, first: int = 0) -> Found:
    """The matrices, whose rows are numbered from `first`. That is 1 in MATLAB."""
    from rootcount.readers.objects.arrays import from_dense

    if layout.options.format not in (None, "adjacency") or layout.options.ends is not None:
        raise layout.error(
            None,
            f"an array of shape {array.shape} is read as a stack of matrices. For several lists "
            "of edges, pass a list or a dict of them.",
        )
    axis = _axis(array.shape, layout, is_matlab=first == 1)
    layout.choose(
        "stack", f"{counted(array.shape[axis], 'matrix', 'matrices')} on the {_AXES[axis]} axis"
    )
    members = []
    for place, matrix in enumerate(np.moveaxis(array, axis, 0)):
        file = layout.name and f"{layout.name}, graph {place}"
        pending = Pending(file, partial(from_dense, matrix, first=first))
        members.append(Member(None, file or f"graph {place} of the stack", pending))
    return of_members(members)


def _axis(shape: tuple[int, ...], layout: Layout, is_matlab: bool) -> int:
    """The one whose length the others do not have, or else the one that is usual."""
    odd = [axis for axis, length in enumerate(shape) if shape.count(length) == 1]
    usual = 2 if is_matlab else 0
    if len(odd) == 3 and not layout.options.two_mode:
        raise layout.error(
            None,
            f"an array of shape {shape} is no stack of square matrices. If their rows and "
            f"columns are different vertices, use {layout.option('two_mode')}.",
        )
    axis = odd[0] if len(odd) == 1 else usual
    if len(odd) != 1 or (layout.options.two_mode and axis != usual):
        habit = f", as is usual in {'MATLAB' if is_matlab else 'NumPy'}" if axis == usual else ""
        layout.note(
            None,
            f"took the {_AXES[axis]} axis of the array of shape {shape} as that of the "
            f"graphs{habit}. If it is another, reorder the axes or give the matrices one by one.",
        )
    return axis
