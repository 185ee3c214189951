"""Tables of counts reduced to a few exact numbers per column, to compare across processes."""

from operator import mul

import numpy as np


def _sums(column):
    """The sum of c[i] and that of (i + 1) * c[i]. In pieces of 21 bits, neither can wrap."""
    if column.dtype != np.int64 or len(column) >> 21 or column.min(initial=0) < 0:
        values = column.tolist()
        return sum(values), sum(map(mul, values, range(1, len(values) + 1)))
    weights = np.arange(1, len(column) + 1)
    pieces = {shift: column >> shift & (1 << 21) - 1 for shift in (0, 21, 42)}
    return (
        sum(int(piece.sum()) << shift for shift, piece in pieces.items()),
        sum(int(piece @ weights) << shift for shift, piece in pieces.items()),
    )


def digest(column):
    """The sum of c[i], the sum of (i + 1) * c[i], and the latter again with c sorted."""
    return [*_sums(column), _sums(np.sort(column))[1]]


def same(ours, theirs, modulus=None):
    """Whether two tables agree row for row. A peer that wraps is compared by its `modulus`."""

    def reduced(digests):
        return [[n % modulus if modulus else n for n in column[:2]] for column in digests]

    return reduced(ours) == reduced(theirs)


def close(ours, theirs):
    """`same`, for sums of floats."""
    return bool(np.allclose(*([column[:2] for column in t] for t in (ours, theirs)), 1e-6, 0))


def same_but_for_row_order(ours, theirs):
    return [column[::2] for column in ours] == [column[::2] for column in theirs]


def pairs_of(key):
    """The edges or arcs by which a reference names a pattern, as in "01 12"."""
    return [(int(u), int(v)) for u, v in key.split()]
