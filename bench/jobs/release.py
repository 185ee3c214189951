"""Against the release, on the same graphs and in turns."""

import networkx as nx

from bench.digests import same
from bench.graphs import CORE, EIGHT, FIVE, saved
from bench.report import at_least, at_most, cost, mean, row, say, table

HEADINGS = ("Now, s", "MB", "Release, s", "MB", "Speed-up", "Times the memory", "Agrees with")
#: A speed-up above this is within the noise of none.
_NOISE = 0.9
_AT_ORDER_6 = (*FIVE, "email-Enron", "wave")
_QUERIES = {
    "Order 3 per vertex": {"function": "census", "order": 3},
    "Order 4 per vertex, induced": {"function": "census", "order": 4, "induced": True},
    "Order 4 per graph": {"function": "census", "order": 4, "per": "graph"},
    "Order 5 per edge, induced": {"function": "census", "per": "edge", "induced": True},
    "Order 5 per arc": {"function": "census", "per": "arc"},
    "Cycles to 9 per vertex": {"function": "cycles", "per": "vertex"},
    "The house at a vertex": {"function": "count", "pattern": "house", "roots": "a"},
    "The diamond at two far roots": {"function": "count", "pattern": "diamond", "roots": "b,d"},
    "K8 at a vertex": {"function": "count", "pattern": "K8", "roots": "a"},
}


def begin(run, title, *headings):
    """Start a table that needs the release, or say why not."""
    if run.release:
        table(title, *headings)
    else:
        say(f"\n## {title}\n\nNot run, since it needs --release.")
    return bool(run.release)


def compare(run, labels, task, target=_NOISE, **options):
    """A row under `HEADINGS`. Returns the speed-up."""
    return report(run, labels, *run.in_turns(task, **options), target)


def report(run, labels, now, then, target):
    """The same for two measurements that have been taken."""
    ratios = at_least(then.seconds / now.seconds, target), at_most(now.peak / then.peak, 1.1)
    checks = run.agreement({"the release": same(now.digests, then.digests)})
    row(*labels, *cost(now), *cost(then), *ratios, checks)
    return then.seconds / now.seconds


def censuses(run, title, order, names):
    """The speed-up on each graph."""
    census = {"function": "census", "order": order}
    return {
        case.name: compare(run, [case.name], "ours.counts", file=case.file, **census)
        for case in (run.graphs(names) if begin(run, title, "Graph", *HEADINGS) else ())
    }


def release5(run):
    """Order 5 per vertex, against the release"""
    ratios = censuses(run, release5.__doc__, 5, EIGHT)
    say()
    mean("Speed-up over the release", ratios, EIGHT, at_least, 1, floor=_NOISE)


def release6(run):
    """Order 6 per vertex, against the release"""
    ratios = censuses(run, release6.__doc__, 6, _AT_ORDER_6)
    say()
    mean("Speed-up over the release", ratios, _AT_ORDER_6, at_least, 1, floor=_NOISE)


def release7(run):
    """Order 7 per vertex, against the release"""
    censuses(run, release7.__doc__, 7, ["ca-GrQc", "p2p-Gnutella04", "wing"])


def dense(run):
    """Graphs in which every vertex has a high degree, against the release"""
    if begin(run, dense.__doc__, "Query", "Graph", *HEADINGS):
        for name, graph in (
            ("Complete, of 120 vertices", nx.complete_graph(120)),
            ("Random, of 150 vertices, 90% full", nx.gnp_random_graph(150, 0.9, seed=1)),
            ("K(200,200)", nx.complete_bipartite_graph(200, 200)),
        ):
            file = saved(run.scratch, name, len(graph), list(graph.edges))
            for label, function in (("Order 5 per vertex", "census"), ("Cycles to 9", "cycles")):
                compare(run, [label, name], "ours.counts", file=file, function=function)


def _others(run):
    """Each query's label, graph, task and options."""
    for case in run.graphs(CORE):
        for label, options in _QUERIES.items():
            yield label, case.name, "ours.counts", {"file": case.file, **options}
        yield "The triangle's matrix", case.name, "ours.triangle_matrix", {"file": case.file}
        options = {"file": case.file, "order": 4, "directed": False, "samples": 10}
        yield "A sample of order-4 motifs", case.name, "answers.motifs", options
    for case in run.digraphs():
        for per in ("graph", "vertex"):
            options = {"file": case.file, "per": per}
            yield f"Directed order 4 per {per}", case.name, "ours.directed", options
        if case.types:
            options = {"file": case.undirected_file, "types": case.types}
            yield "A typed 5-cycle", case.name, "ours.typed", options | {"pattern": "a:1-b-c-d-e-a"}
    for count, in_a_loop in () if run.only else ((500, True), (10_000, False)):
        label = "Order 5, one by one" if in_a_loop else "Order 5, as a list"
        options = {"count": count, "in_a_loop": in_a_loop}
        yield label, f"{count:,} small graphs", "ours.small_graphs", options


def no_slower(run):
    """Other queries, against the release"""
    if begin(run, no_slower.__doc__, "Query", "Graph", *HEADINGS):
        for *labels, task, options in _others(run):
            compare(run, labels, task, **options)
