"""Hubs cost linear time. Turns of loops are counted, since a clock would be unreliable."""

import warnings
from math import comb

import numpy as np
import pytest

import rootcount as rc
from rootcount.kernels.contract.frame import State
from rootcount.run.fill import local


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


@pytest.fixture
def steps(monkeypatch):
    make, made = local.Workspace, []
    monkeypatch.setenv("ROOTCOUNT_CHECK_BOUNDS", "1")
    monkeypatch.setattr(local, "Workspace", lambda *given: made.append(make(*given)) or made[-1])

    def count(function, *arguments):
        made.clear()
        function(*arguments, threads=1)
        return sum(int(workspace.state[State.STEPS]) for workspace in made)

    return count


@pytest.fixture
def one_width(monkeypatch):
    """Blocks serve any anchor, and the other widths would take twice as long to compile."""
    monkeypatch.setattr("rootcount.run.prepare.choices.WIDTHS", (0,))


@pytest.mark.usefixtures("one_width")
@pytest.mark.parametrize(
    ("family", "order"), [(star, 5), (star, 6), (three_hubs, 5), (two_hubs, 6)]
)
def test_four_times_the_size_takes_four_times_the_steps(family, order, steps):
    small, large = (steps(rc.census, family(k), order) for k in (1000, 4000))
    assert 3 * small < large < 5 * small


@pytest.mark.usefixtures("one_width")
def test_the_usual_anchors_would_take_quadratic_time(steps, monkeypatch):
    monkeypatch.setattr("rootcount.graph.degrees.Degrees.hubs_share_neighbours", lambda self: False)
    small, large = (steps(rc.census, three_hubs(k), 5) for k in (1000, 4000))
    assert large > 10 * small


@pytest.mark.slow
@pytest.mark.usefixtures("one_width")
def test_induced_stars_of_seven_vertices(steps):
    def count(graph, **options):
        found = rc.count(graph, "K1,6", "a", induced=True, **options)
        assert found["count"].tolist() == [comb(graph.m, 6)] + [0] * graph.m

    small, large = (steps(count, star(k)) for k in (5000, 20_000))
    assert 3 * small < large < 5 * small
