from itertools import pairwise

import numpy as np
import pytest
from matplotlib import pyplot

from hosts import Host
from rootcount.patterns.catalogue import columns
from rootcount.patterns.counting import Counting
from rootcount.results.block import Block
from rootcount.results.counts import Counts
from rootcount.results.rows import Rows

HOST = Host.random(9, 0.5, seed=1)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


def counts_of(host, order, per, induced=False, wide=None):
    patterns = columns(order, per)
    names = tuple(pattern.name for pattern in patterns)
    table = np.asfortranarray(host.census(order, per, induced))
    return Counts(
        Block(Rows(host.graph, per), names, patterns, Counting(induced), table, wide or {})
    )


@pytest.mark.parametrize("induced", [False, True])
def test_bars_are_column_sums(induced):
    ax = counts_of(HOST, 5, "vertex", induced).plot()
    assert [bar.get_height() for bar in ax.patches] == list(
        HOST.census(5, "vertex", induced).sum(0)
    )
    assert ax.get_yscale() == "log"
    assert ("not necessarily" in ax.get_title()) != induced


def test_counts_past_int64():
    wide = {1: np.array([2**100, 2**100], dtype=object)}
    ax = counts_of(Host(2, ((0, 1),)), 3, "vertex", wide=wide).plot()
    assert [bar.get_height() for bar in ax.patches] == [2, 2.0**101, 0, 0]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("n", [0, 3])
def test_nothing_but_zeros(n):
    ax = counts_of(Host(n, ()), 4, "vertex").plot()
    ax.figure.canvas.draw()
    assert [bar.get_height() for bar in ax.patches] == [0] * 15


@pytest.mark.parametrize("own_axes", [False, True])
@pytest.mark.parametrize(
    ("order", "per"),
    [(3, "edge"), (5, "graph"), (5, "vertex"), pytest.param(6, "arc", marks=pytest.mark.slow)],
)
def test_labels_name_their_bars_and_do_not_overlap(order, per, own_axes):
    given = pyplot.subplots(figsize=(4, 3))[1] if own_axes else None
    counts = counts_of(HOST, order, per)
    ax = counts.plot(given)
    assert given in (None, ax)
    ax.figure.canvas.draw()
    labels = ax.get_xticklabels()
    assert len(labels) >= 2
    assert [label.get_text() for label in labels] == [counts.columns[i] for i in ax.get_xticks()]
    assert all(a.get_window_extent().x1 < b.get_window_extent().x0 for a, b in pairwise(labels))


@pytest.mark.parametrize("sums", [[1e-4, 0.02, 0.0, 0.3], [-50.0, 0.5, 0.0, 7.0]])
def test_every_weighted_sum_is_in_view(sums):
    patterns, names = columns(3, "vertex"), ("$a", "$\\x$", "\x07", "a:x-b:y")
    rows = Rows(Host(1, ()).graph, "vertex")
    block = Block(rows, names, patterns, Counting(weighted="product"), np.array([sums]), {})
    ax = Counts(block).plot()
    ax.figure.canvas.draw()
    low, high = ax.get_ylim()
    assert [bar.get_height() for bar in ax.patches] == sums
    assert all(low < value < high for value in sums if value)
    assert ax.get_ylabel() == "product"
