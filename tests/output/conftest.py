import numpy as np
import pytest

from rootcount.graph.graph import Graph
from rootcount.patterns.catalogue import columns
from rootcount.patterns.counting import Counting
from rootcount.results.block import Block
from rootcount.results.counts import Counts
from rootcount.results.rows import Rows


@pytest.fixture
def table():
    """Builds `Counts` that hold given numbers, with a row per label unless `rows` says more."""

    def build(values, rows=None, induced=False):
        if not isinstance(rows, Rows):
            rows = Rows(Graph(range(len(values)) if rows is None else rows, []), "vertex")
        cells = np.array(values, dtype=object)
        patterns = columns(6, "vertex")[: cells.shape[1]]
        wide = {j: c for j, c in enumerate(cells.T) if max(c, default=0) >= 2**63}
        narrow = np.full(cells.shape, -7, dtype=np.int64, order="F")
        for j in set(range(cells.shape[1])) - set(wide):
            narrow[:, j] = cells[:, j]
        names = tuple(p.name for p in patterns)
        return Counts(Block(rows, names, patterns, Counting(induced), narrow, wide))

    return build
