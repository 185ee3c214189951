"""Measurements of motifs, distances and similar vertices, and of what they are compared with."""

import csv
import tempfile
from pathlib import Path
from time import perf_counter
from unittest.mock import patch

import numpy as np

import rootcount as rc
from bench.digests import digest
from bench.worker import REPEATS, load, peak_memory, timed


def _graph(file, directed=False):
    n, edges = load(file)
    return rc.Graph.from_edges(edges, n, directed=directed)


def motifs(file, order, directed, samples, of_samples=False):
    """Seconds per sample. The digests are of the graph's own counts, or of the samples'."""
    graph = _graph(file, directed)
    rc.motifs(graph, order=order, samples=2, threads=1)
    found, measured = timed(lambda: rc.motifs(graph, order=order, samples=samples, threads=1))
    digests = [*map(digest, found.sampled.T if of_samples else found["count"][:, None])]
    return measured | {"seconds": measured["seconds"] / samples, "digests": digests}


def igraph_loop(file, samples):
    """Seconds per sample, with as many tries to switch as rootcount makes by default."""
    import igraph

    n, arcs = load(file)
    graph = igraph.Graph(n=n, edges=arcs.tolist(), directed=True)

    def loop():
        for _ in range(samples):
            sample = graph.copy()
            sample.rewire(10 * len(arcs))
            sample.motifs_randesu(size=4)

    measured = timed(loop)[1]
    return measured | {"seconds": measured["seconds"] / samples, "digests": []}


def similar(file):
    """The digests say whether 20 vertices got the similarities that a full scan gives."""
    from rootcount.analysis.similar.nearest import DEPENDENCIES

    graph, start = _graph(file), perf_counter()
    found = rc.similar(graph, threads=1)["similarity"].reshape(graph.n, -1)
    measured = {"seconds": perf_counter() - start, "peak": peak_memory()}
    counts = rc.census(graph, induced=True).values.astype(float)
    weights, checks = 1 - np.log(DEPENDENCIES) / np.log(73), []
    for v in np.linspace(0, graph.n - 1, 20, dtype=int):
        gaps = abs(np.log1p(counts) - np.log1p(counts[v])) / np.log(counts.clip(counts[v]) + 2)
        best = 1 - np.sort(gaps @ weights / weights.sum())[1 : 1 + found.shape[1]]
        checks.append(int(np.allclose(found[v], best, 0, 1e-9)))
    return measured | {"digests": [checks]}


def collection(edges):
    """GCD-73 between 1,000 seeded graphs of 100 vertices, and the counting within that call."""
    import networkx as nx

    from rootcount.queries.request import CountRequest

    def made(seed):
        if seed % 2:
            return nx.gnm_random_graph(100, edges, seed)
        return nx.powerlaw_cluster_graph(100, edges // 100, 0.5, seed)

    graphs = [rc.Graph.from_edges(list(made(seed).edges), 100) for seed in range(1000)]
    times, counts = [], CountRequest.counts

    def counts_timed(request):
        start, found = perf_counter(), counts(request)
        times[-1][0] += perf_counter() - start
        return found

    with patch.object(CountRequest, "counts", counts_timed):
        for _ in range(REPEATS + 1):
            times.append([0.0, 0.0])
            start, found = perf_counter(), rc.compare(graphs, "gcd73", threads=1).values
            times[-1][1] = perf_counter() - start
    agrees = np.allclose(found[::50, ::50], rc.compare(graphs[::50], "gcd73").values, 0, 1e-9)
    counting, seconds = min(times, key=lambda pair: pair[1])
    measured = {"counting": counting, "seconds": seconds, "peak": peak_memory()}
    return measured | {"digests": [[int(agrees)]]}


def _finite_sum(f):
    return [[float(np.ma.masked_invalid(f).sum())]]


def contrast(path, reading, groups, permutations, covariates=0):
    """Seconds per relabelling, with the counting. The digest is the sum of the finite F."""
    graphs = rc.read(path, **reading)
    options = {"per": "vertex", "permutations": permutations, "threads": 1}
    if covariates:
        values = np.random.default_rng(0).normal(size=(covariates, len(groups)))
        options["covariates"] = dict(enumerate(values))
    found, measured = timed(lambda: rc.contrast(graphs, groups, **options))
    seconds = measured["seconds"] / permutations
    return measured | {"seconds": seconds, "digests": _finite_sum(found["f"])}


def scipy_contrast(path, reading, groups, permutations):
    """The same from ready counts. The graphs have the same vertices, in one order."""
    from scipy.stats import f_oneway, permutation_test

    counts = rc.census(rc.read(path, **reading), 4, induced=True).values.reshape(len(groups), -1)
    samples = [counts[np.array(groups) == group].astype(float) for group in set(groups)]

    def f(*samples, axis):
        return f_oneway(*samples, axis=axis).statistic

    options = {"n_resamples": permutations, "alternative": "greater", "batch": 50}
    found, measured = timed(lambda: permutation_test(samples, f, vectorized=True, **options))
    seconds = measured["seconds"] / permutations
    return measured | {"seconds": seconds, "digests": _finite_sum(found.statistic)}


def study(folder):
    """A whole `contrast` command per vertex. The digests are the groups' densities of edges."""
    from rootcount.cli import main

    with tempfile.TemporaryDirectory() as scratch:
        path, start = Path(scratch, "contrast.csv"), perf_counter()
        if status := main(["contrast", folder, "--density=10%", "--per=vertex", "-q", f"-o{path}"]):
            raise SystemExit(status)
        measured = {"seconds": perf_counter() - start, "peak": peak_memory()}
        rows = [r for r in csv.DictReader(path.read_text().splitlines()) if r["pattern"] == "o0"]
    means = [name for name in rows[0] if name.startswith("mean_")]
    return measured | {"digests": [[np.mean([float(r[name]) for r in rows])] for name in means]}
