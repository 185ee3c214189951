"""Tables of counts reduced to a few exact numbers per column, to compare across processes."""

from operator import mul

import numpy as np


def digest(column):
    """The sum of c[i], the sum of (i + 1) * c[i], and the latter again with c sorted."""
    values, weights = column.tolist(), range(1, len(column) + 1)
    ranked = np.sort(column).tolist()
    return [sum(values), sum(map(mul, values, weights)), sum(map(mul, ranked, weights))]


def same(ours, theirs, modulus=None):
    """Whether two tables agree row for row. A peer that wraps is compared by its `modulus`."""

    def reduced(digests):
        return [[n % modulus if modulus else n for n in column[:2]] for column in digests]

    return reduced(ours) == reduced(theirs)


def same_but_for_row_order(ours, theirs):
    return [column[::2] for column in ours] == [column[::2] for column in theirs]
