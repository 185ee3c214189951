"""Hubs cost linear time. Turns of loops are counted, since a clock would be unreliable."""

import warnings
from collections import Counter
from itertools import combinations
from math import comb

import numpy as np
import pytest

import rootcount as rc
from rootcount.kernels.contract.frame import State
from rootcount.run.memory.workspace import Workspace
from rootcount.run.prepare import strategy, target


def star(k):
    return rc.Graph.from_edges([(0, 1 + v) for v in range(k)])


def two_hubs(k):
    return rc.Graph.from_edges([(hub, 2 + v) for hub in range(2) for v in range(k)])


def three_hubs(k):
    rng = np.random.default_rng(k)
    spokes = [(hub, 3 + v) for hub in range(3) for v in np.flatnonzero(rng.random(k) < 0.8)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rc.RootcountWarning)
        return rc.Graph.from_edges([*spokes, *(3 + rng.integers(k, size=(k // 2, 2)))], n=k + 3)


def site(hubs, k):
    """Adjacent hubs, each joined to 90% of k vertices, with k edges among those."""
    rng = np.random.default_rng(k)
    spokes = [(h, hubs + v) for h in range(hubs) for v in np.flatnonzero(rng.random(k) < 0.9)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rc.RootcountWarning)
        among = hubs + rng.integers(k, size=(k, 2))
        return rc.Graph.from_edges([*combinations(range(hubs), 2), *spokes, *among], n=k + hubs)


@pytest.fixture
def steps(monkeypatch):
    """The turns that a call takes for each atom, in the graph and in those around its hubs."""
    monkeypatch.setenv("ROOTCOUNT_CHECK_BOUNDS", "1")
    bind, taken = Workspace.bind, Counter()

    def apart(self, kernels, tables):
        runs = [(kernel.name, bind(self, [kernel], tables)) for kernel in kernels]

        def run(anchors):
            for atom, each in runs:
                self.state[State.STEPS] = 0
                each(anchors)
                taken[atom] += int(self.state[State.STEPS])

        return run

    def count(function, *arguments):
        taken.clear()
        function(*arguments, threads=1)
        return taken.copy()

    monkeypatch.setattr(Workspace, "bind", apart)
    return count


@pytest.fixture
def one_width(monkeypatch):
    """Turns depend on none of these, and one plain variant of the code is soonest compiled."""
    monkeypatch.setattr(target, "WIDTHS", (0,))
    monkeypatch.setattr("rootcount.run.prepare.work.is_tiny_work", lambda *arguments: True)
    monkeypatch.setattr(target, "integer_bits", lambda bits: 128)
    monkeypatch.setattr(target, "maps_at_a_hub", lambda *arguments: 0)


@pytest.mark.usefixtures("one_width")
@pytest.mark.parametrize(
    ("family", "order"), [(star, 5), (star, 6), (three_hubs, 5), (two_hubs, 6)]
)
def test_four_times_the_size_takes_four_times_the_steps(family, order, steps):
    small, large = (steps(rc.census, family(k), order).total() for k in (2000, 8000))
    assert 3 * small < large < 5 * small


@pytest.mark.usefixtures("one_width")
@pytest.mark.parametrize("hubs", [2, 3, 8])
@pytest.mark.parametrize(("order", "k"), [(5, 2000), (6, 1000)])
def test_ten_times_a_site_takes_each_atom_at_most_twelve_times_the_steps(
    order, k, hubs, steps, monkeypatch
):
    def every_hub(graph, degrees, order, worth=0, slowness=1):
        """The smaller site would lie where both ways take about as long."""
        return int((degrees.each > 100).sum()) if order > 4 else 0

    monkeypatch.setattr("rootcount.run.runner.runner.hub_count", every_hub)
    monkeypatch.setattr(strategy, "hub_count", every_hub)
    small, large = (steps(rc.census, site(hubs, size), order) for size in (k, 10 * k))
    # The light vertices have few cycles, by chance, so a few turns for each vertex are let pass.
    assert [atom for atom, n in large.items() if n > 12 * max(small[atom], k)] == []
    assert large.total() > 8 * small.total()


@pytest.mark.usefixtures("one_width")
def test_the_usual_anchors_would_take_quadratic_time(steps, with_hubs):
    with_hubs(0)
    small, large = (steps(rc.census, site(3, k), 5).total() for k in (1000, 4000))
    assert large > 10 * small


@pytest.mark.slow
@pytest.mark.usefixtures("one_width")
def test_induced_stars_of_seven_vertices(steps):
    def count(graph, **options):
        found = rc.count(graph, "K1,6", "a", induced=True, **options)
        assert found["count"].tolist() == [comb(graph.m, 6)] + [0] * graph.m

    small, large = (steps(count, star(k)).total() for k in (5000, 20_000))
    assert 3 * small < large < 5 * small
