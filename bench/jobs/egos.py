"""Netdis, which counts in every ego network."""

from bench.digests import same
from bench.egos import rewired
from bench.graphs import saved
from bench.report import cost, figure, row, table, times, verdict

#: igraph visits each copy, so it is timed at only one vertex in this many.
_STEP = 100
#: At order 4 even those would take it many minutes, so only those up to this size are used.
_SMALL = 300


def netdis(run):
    """Netdis between a graph and its rewiring, and the totals in a sample of their ego networks"""
    sample = ("The sample, s", "igraph, s", "Speed-up")
    table(netdis.__doc__, "Graph", "Order", "Netdis, s", "MB", "Under 2 GB", *sample, "Agrees with")
    for case in run.graphs(["web-spam"])[:1]:
        files = case.file, saved(run.scratch, "rewired", case.graph.n, rewired(case.file))
        for order, most in (3, case.graph.n), (4, _SMALL):
            whole = run.measure("egos.netdis", files=files, order=order)
            given = {"files": files, "order": order, "step": _STEP, "most": most}
            ours, igraph = (run.measure("egos.totals", ours=s, **given) for s in (True, False))
            cells = *cost(whole), verdict(whole.peak < 2e9), figure(ours.seconds)
            cells += figure(igraph.seconds), times(igraph.seconds / ours.seconds)
            checks = run.agreement({"igraph": same(ours.digests, igraph.digests)})
            row(case.name, str(order), *cells, checks)
