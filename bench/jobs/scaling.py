"""How the census scales: with threads, with the graph, with the columns, and in memory."""

from collections import Counter
from fractions import Fraction
from functools import partial

import numpy as np

from bench import exact, graphs
from bench.digests import same
from bench.graphs import EIGHT, saved
from bench.jobs.census import vertex_checks
from bench.report import at_least, at_most, cost, figure, megabytes, row, table, verdict
from rootcount.patterns.catalogue import columns
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import canonical

#: By order, the bytes allowed beyond the table of results: in all, and for each edge.
_ALLOWED = {5: (300e6, 500), 6: (500e6, 3000)}
_SPARSE_EDGES = 10_000_000
_SIZES = (2_000, 20_000)
GROWTH_HEADINGS = ("Graph", *(f"k = {k:,}, s" for k in _SIZES), "Times as long", "Agrees with")


def threads(run):
    """Order 6 per vertex on two threads"""
    table(threads.__doc__, "Graph", "One, s", "MB", "Two, s", "MB", "Speed-up", "Agrees with")
    for case in run.graphs(["web-spam", "email-Enron"]):
        one, two = (run.afresh().census(case, 6, threads=threads) for threads in (1, 2))
        checks = vertex_checks(run, case, two) | {"one thread": same(one.digests, two.digests)}
        ratio = at_least(one.seconds / two.seconds, 1.8)
        row(case.name, *cost(one), *cost(two), ratio, run.agreement(checks))


def _against_evoke(run, title, name, judge):
    table(title, "Graph", "rootcount, s", "MB", "EVOKE, s", "MB", "Times as long", "Agrees with")
    for case in run.graphs([name]):
        ours, evoke = run.census(case, 6), run.evoke(case)
        checks = run.agreement(vertex_checks(run, case, ours))
        row(case.name, *cost(ours), *cost(evoke), judge(ours.seconds / evoke.seconds), checks)


def large(run):
    """Order 6 per vertex on a larger graph, against EVOKE at order 5"""
    _against_evoke(run, large.__doc__, "email-Enron", lambda ratio: at_most(ratio, 25))


def _copies_by_shape(per, digests):
    """Each copy is counted once at each of its vertices, or at each of its arcs."""
    copies = Counter()
    for pattern, (total, *_) in zip(columns(6, per), digests, strict=True):
        if pattern.order > 2:
            places = pattern.order if per == "vertex" else 2 * len(pattern.edges)
            copies[canonical(Small.of(pattern.order, pattern.edges))] += Fraction(total, places)
    return copies


def arcs(run):
    """Order 6 per arc, against order 6 per vertex"""
    table(arcs.__doc__, "Graph", "Arc, s", "MB", "Vertex, s", "MB", "Times as long", "Agrees with")
    for case in run.graphs(["web-spam"]):
        arc, vertex = run.census(case, 6, "arc"), run.census(case, 6)
        agrees = _copies_by_shape("arc", arc.digests) == _copies_by_shape("vertex", vertex.digests)
        checks = run.agreement({"the totals per vertex": agrees})
        row(case.name, *cost(arc), *cost(vertex), at_most(arc.seconds / vertex.seconds, 3), checks)


def _memory_table(run, title, censuses):
    sizes = ("Peak, MB", "Table, MB", "Beyond it, MB", "Allowed, MB")
    table(title, "Graph", "Order", "Seconds", *sizes, "Target")
    for case, order in censuses:
        ours = run.census(case, order)
        fixed, per_edge = _ALLOWED[order]
        beyond, allowed = ours.peak - ours.table, fixed + per_edge * case.graph.m
        cells = map(megabytes, (ours.peak, ours.table, beyond, allowed))
        row(case.name, str(order), figure(ours.seconds), *cells, verdict(beyond <= allowed))


def memory(run):
    """Peak memory of a census per vertex"""
    every = [(case, order) for order in (5, 6) for case in run.graphs(EIGHT)]
    _memory_table(run, memory.__doc__, [(c, k) for c, k in every if (c.name, k) != ("facebook", 6)])


def growth(run, label, make, check, **options):
    """A row for the graphs `make(k)`. `check(k, file, digests)` gives each one's named checks."""
    seconds, checks = [], {}
    for k in _SIZES:
        file = saved(run.scratch, f"{label}-{k}", *make(k))
        ours = run.measure("ours.counts", file=file, **options)
        seconds.append(ours.seconds)
        checks |= {f"{name} at {k:,}": met for name, met in check(k, file, ours.digests).items()}
    row(label, *map(figure, seconds), at_most(seconds[1] / seconds[0], 15), run.agreement(checks))


def hubs(run):
    """A census per vertex where hubs share k neighbours, for ten times the k"""
    table(hubs.__doc__, *GROWTH_HEADINGS)

    def by_peers(k, file, digests):
        if k == _SIZES[0]:  # EVOKE's own time grows with k squared.
            return {"EVOKE": same(digests, run.measure("peers.evoke", file=file).digests)}
        fglt = run.measure("peers.fglt", file=file, induced=False)
        return {"FGlT to order 4": same(digests[:15], fglt.digests)}

    def by_formula(k, file, digests):
        known = [exact.bipartite(2, k, pattern) for pattern in columns(6, "vertex")]
        return {"the closed form": same(digests, known)}

    growth(run, "Three hubs, order 5", graphs.sharing_hubs, by_peers, function="census", order=5)
    two_hubs = partial(graphs.bipartite, 2)
    growth(run, "K(2,k), order 6", two_hubs, by_formula, function="census", order=6)


def sparse(run):
    """Order 5 per vertex on 10 million sparse edges, as a command that writes Parquet"""
    table(sparse.__doc__, "Threads", "Seconds", "MB", "At most 2,500 MB", "Agrees with")
    n, edges = graphs.sparse(_SPARSE_EDGES)
    np.savetxt(text := run.scratch / "sparse.txt", edges, "%d")
    fglt = run.measure(
        "peers.fglt", file=saved(run.scratch, "sparse-edges", n, edges), induced=False
    )
    for count in (1, 2):
        options = f"--order 5 --threads {count}"
        ours = run.measure("ours.command", file=str(text), options=options, columns=15)
        checks = run.agreement({"FGlT to order 4": same(ours.digests, fglt.digests)})
        row(str(count), *cost(ours), verdict(ours.peak <= 2.5e9), checks)
