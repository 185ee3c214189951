from bisect import bisect
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import comb, hypot, sqrt

import igraph
import networkx as nx
import numpy as np
import pytest

import rootcount as rc
from rootcount.graph import ego
from rootcount.run.progress import Progress

KARATE, LESMIS = (nx.Graph(g.edges) for g in (nx.karate_club_graph(), nx.les_miserables_graph()))
DAVIS = nx.davis_southern_women_graph()


def egos(graph, order):
    """For each ego network, its exact density, its vertex sets, and igraph's totals."""
    whole = igraph.Graph.from_networkx(graph)
    for part in map(whole.induced_subgraph, whole.neighborhood(order=2)):
        if (n := part.vcount()) >= 3:
            totals = np.array(part.motifs_randesu(order))
            yield Fraction(part.ecount(), comb(n, 2)), comb(n, order), totals[~np.isnan(totals)]


def signature(graph, reference, order):
    if reference is None:
        return sum(totals for *_, totals in egos(graph, order))
    known = list(egos(reference, order))
    low, high = min(d for d, *_ in known), max(d for d, *_ in known)
    cuts = [low + (high - low) * i / 100 for i in range(1, 100)]

    while True:
        sizes = np.bincount([bisect(cuts, d) for d, *_ in known], minlength=len(cuts) + 1)
        if sizes.min() >= 5:
            break
        del cuts[min((sizes < 5).argmax(), len(cuts) - 1)]

    @cache
    def rate(place):
        return np.mean([t / s if s else t for d, s, t in known if bisect(cuts, d) == place], 0)

    return sum(t - rate(bisect(cuts, d)) * subsets for d, subsets, t in egos(graph, order))


def netdis(xs, ys):
    terms = [(x, y, hypot(x, y)) for x, y in zip(xs, ys, strict=True) if x or y]
    xy, xx, yy = np.sum([(x * y / s, x * x / s, y * y / s) for x, y, s in terms], axis=0)
    return (1 - xy / sqrt(xx * yy)) / 2


@pytest.mark.parametrize("order", [3, 4])
@pytest.mark.parametrize("seed", [None, *range(6)])
def test_distances_equal_the_definition(order, seed):
    graphs = [nx.gnp_random_graph(25, p, seed=1) for p in (0.06, 0.1, 0.3)] + [nx.wheel_graph(6)]
    # A sparse reference has ego networks too small to use, and densities on the bins' ends.
    reference = None if seed is None else nx.gnp_random_graph(60, 0.02 + 0.01 * seed, seed)
    found = rc.compare(graphs, f"netdis{order}", reference=reference).values
    signatures = [signature(graph, reference, order) for graph in graphs]
    for (i, x), (j, y) in combinations(enumerate(signatures), 2):
        assert found[i, j] == found[j, i] == pytest.approx(netdis(x, y), abs=1e-12)
    assert not found.diagonal().any()


@pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")
@pytest.mark.parametrize(
    ("sources", "figures"),
    [
        (["EBV", "ECL", None], ["0.00761545", "0.02106628"]),
        (["EBV", "ECL", "ER_1250_10_1"], ["0.1846655", "0.1749835"]),
        ([KARATE, LESMIS, None], ["0.02649930", "0.03193963"]),
        ([KARATE, DAVIS, LESMIS], ["0.09009135", "0.04368823"]),
    ],
)
def test_the_published_figures(request, sources, figures):
    """The first two rows are from the vignettes of the R package netdist."""
    *graphs, reference = (
        rc.read(request.getfixturevalue("shared") / f"netdis/{s}.txt", keep_case=True)
        if isinstance(s, str)
        else s
        for s in sources
    )
    for measure, figure in zip(["netdis3", "netdis4"], figures, strict=True):
        found = rc.compare(graphs, measure, reference=reference).values[0, 1]
        assert f"{found:.{len(figure) - 2}f}" == figure


def test_batches_are_bounded_advance_the_bar_and_change_nothing(monkeypatch, tmp_path):
    def distance(**options):
        return rc.compare([KARATE, DAVIS], "netdis4", reference=LESMIS, **options).values[0, 1]

    whole, ticks = distance(), []
    monkeypatch.setattr(ego, "_BATCH_CELLS", 1000)
    sizes = [batch.n + batch.m for batch in ego.ego_batches(rc.read(LESMIS), 2)]
    assert max(sizes) <= 1000 + 77 + 254 < sum(sizes) / 5
    assert distance(checkpoint=tmp_path) == whole
    monkeypatch.setattr(Progress, "__call__", lambda *tick: ticks.append(tick))
    assert distance() == whole
    bar = next(bar for bar, phase, _ in ticks if phase == "Counting")
    done = [fraction for own, _, fraction in ticks if own is bar]
    assert len(done) > len(sizes)
    assert done == sorted(set(done))
    assert 0.9 < done[-1] <= 1


def test_marks_are_ignored():
    arcs = rc.read(nx.DiGraph(list(DAVIS.edges)), directed=True)
    assert rc.compare([arcs, DAVIS], "netdis4", reference=LESMIS).values[0, 1] < 1e-15


@pytest.mark.parametrize(
    ("blank", "reference"),
    [
        ([nx.empty_graph(5), nx.path_graph(3)], None),
        ([nx.cycle_graph(11), nx.cycle_graph(13)], nx.cycle_graph(7)),
    ],
)
def test_a_signature_of_zeros_gets_a_note(blank, reference):
    with pytest.warns(rc.RootcountWarning, match="graph 0 and 1 more .* not defined") as notes:
        found = rc.compare([*blank, KARATE], "netdis4", reference=reference).values
    assert (len(notes), found[0].tolist()) == (1, [0, 0, 0.5])


@pytest.mark.parametrize(
    ("measure", "reference", "message"),
    [
        ("gcd11", LESMIS, "takes no reference"),
        ("netdis3", nx.path_graph(4), "needs 5 ego networks .* has 4"),
        ("netdis3", nx.Graph(), "without vertices"),
        ("netdis3", [LESMIS, DAVIS], "a collection of 2"),
    ],
)
def test_refusals(measure, reference, message):
    with pytest.raises(rc.InputError, match=message):
        rc.compare([KARATE, DAVIS], measure, reference=reference)


def test_too_little_memory_is_refused():
    with pytest.raises(rc.LimitError, match="ego networks"):
        rc.compare([KARATE, nx.star_graph(2000)], "netdis3", memory="20M")
