"""Sums of weights over the copies."""

import numpy as np

from bench.digests import close, same
from bench.graphs import as_table, correlations
from bench.report import at_least, at_most, cost, figure, row, table, verdict

_TRIANGLE, _SQUARE = 3, 8


def _weighted(run, path, function, how, **options):
    options |= {"reading": {"weighted": True}, "function": function, "weighted": how}
    return run.measure("ours.as_read", path=str(path), **options)


def product(run):
    """Products of seeded whole weights up to 100, per vertex"""
    triangles = ("Triangles, s", "SciPy's masked product, s", "Speed-up")
    census = ("Order 4, s", "MB", "Without weights, s", "Times as long")
    table(product.__doc__, "Graph", *triangles, *census, "Agrees with")
    for case in run.graphs(["email-Enron"]):
        weights = np.random.default_rng(1).integers(1, 101, case.graph.m)
        rows = np.column_stack([case.graph.edges, weights])
        path = as_table(run.scratch, f"{case.name}-weighted", "source,target,weight", rows)
        one = _weighted(run, path, "count", "product", pattern="triangle", roots="a")
        scipy = run.measure("peers.scipy_weighted_triangles", path=path)
        every, plain = (
            _weighted(run, path, "census", "product", order=4),
            run.afresh().census(case, 4),
        )
        cells = figure(one.seconds), figure(scipy.seconds), at_least(scipy.seconds / one.seconds, 5)
        cells += *cost(every), figure(plain.seconds), at_most(every.seconds / plain.seconds, 10)
        agrees = same([*one.digests, every.digests[_TRIANGLE]], 2 * scipy.digests)
        row(case.name, *cells, run.agreement({"SciPy on triangles": agrees}))


def connectome(run):
    """Order 4 per vertex by intensity, on a full matrix of 200 regions and two threads"""
    headings = ("Seconds", "MB", "Under 10 s", "NumPy's triangles and 4-cycles, s")
    table(connectome.__doc__, "Graph", *headings, "Agrees with")
    if not (path := run.beside("weighted/hcp-functional-200.csv.gz")):
        np.savetxt(path := run.scratch / "seeded.csv", correlations(200, 1), "%.5f", ",")
    ours = _weighted(run, path, "census", "intensity", order=4, threads=2)
    numpy = run.measure("peers.numpy_intensities", path=str(path))
    agrees = close([ours.digests[_TRIANGLE], ours.digests[_SQUARE]], numpy.digests)
    cells = *cost(ours), verdict(ours.seconds < 10), figure(numpy.seconds)
    row(path.name, *cells, run.agreement({"NumPy": agrees}))
