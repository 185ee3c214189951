"""Motifs, distances between graphs, and similar vertices."""

import warnings

import networkx as nx
import numpy as np

import rootcount as rc
from bench.digests import same
from bench.graphs import saved
from bench.report import at_least, at_most, cost, figure, row, say, table, verdict
from rootcount.patterns.catalogue import columns

_SAMPLES = 200
_SWITCHES, _LONGEST = (1, 2, 5, 10), 50


def motifs(run):
    """Motifs, in milliseconds per sample"""
    table(motifs.__doc__, "Graph", "Patterns", "ms", "Against", "Its ms", "Ratio", "Agrees with")

    def report(case, patterns, ours, against, theirs, ratio, checks):
        times = [figure(1000 * each.seconds) for each in (ours, theirs)]
        row(case.name, patterns, times[0], against, times[1], ratio, run.agreement(checks))

    largest = [pattern.arcs for pattern in columns(4, "graph", True) if pattern.order == 4]
    for case in (case for case in run.digraphs() if case.name in ("celegans", "arrows")):
        ours = run.measure(
            "answers.motifs", file=case.file, order=4, directed=True, samples=_SAMPLES
        )
        loop = run.measure("answers.igraph_loop", file=case.file, samples=10)
        totals = run.measure("peers.igraph_motifs", file=case.file, patterns=largest)
        ratio = at_least(loop.seconds / ours.seconds, 20)
        checks = {"igraph": same(ours.digests, totals.digests)}
        report(case, "directed, order 4", ours, "a loop in igraph", loop, ratio, checks)
    for case in run.graphs(["power"])[:1]:
        ours = run.measure(
            "answers.motifs", file=case.file, order=6, directed=False, samples=_SAMPLES
        )
        totals = run.census(case, 6, per="graph", induced=True)
        ratio = at_most(ours.seconds / totals.seconds, 1.5)
        checks = {"census": same(ours.digests, totals.digests[-len(ours.digests) :])}
        report(case, "order 6", ours, "its totals", totals, ratio, checks)


def motifs_growth(run):
    """Motifs of order 3 on ten times the edges, in milliseconds per sample"""
    headings = ("80,000 edges", "800,000 edges", "Times as long", "Agrees with")
    table(motifs_growth.__doc__, "Graph", *headings)
    for label, make in (
        ("Uniform", lambda m: nx.gnm_random_graph(m // 4, m, seed=1)),
        ("Preferential attachment", lambda m: nx.barabasi_albert_graph(m // 4, 4, seed=1)),
    ):
        seconds, checks = [], {}
        for m in (80_000, 800_000):
            options = {"order": 3, "directed": False, "samples": 4, "of_samples": True}
            options["file"] = saved(run.scratch, f"{label}-{m}", m // 4, list(make(m).edges))
            ours = run.measure("answers.motifs", **options)
            seconds.append(ours.seconds)
            if run.release:
                then = run.measure("answers.motifs", released=True, **options)
                checks[f"the release's samples at {m:,}"] = same(ours.digests, then.digests)
        growth = at_most(seconds[1] / seconds[0], 20)
        row(label, *(figure(1000 * each) for each in seconds), growth, run.agreement(checks))


def similar(run):
    """The 10 best matches of each vertex, with the counting"""
    table(similar.__doc__, "Graph", "Vertices", "Seconds", "MB", "Under 1 GB", "Agrees with")
    for case in run.graphs(["email-Enron"]):
        ours = run.measure("answers.similar", file=case.file)
        checks = run.agreement({"a full scan": all(ours.digests[0])})
        row(case.name, f"{case.graph.n:,}", *cost(ours), verdict(ours.peak < 1e9), checks)


def compare(run):
    """GCD-73 between 1,000 seeded graphs of 100 vertices"""
    headings = ("Counting, s", "In all, s", "MB", "The rest, in times the counting")
    table(compare.__doc__, "Edges each", *headings, "Agrees with")
    for edges in (200, 300, 500):
        whole = run.measure("answers.collection", edges=edges)
        rest = at_most(whole.seconds / whole.counting - 1, 1)
        checks = run.agreement({"pair by pair": all(whole.digests[0])})
        row(str(edges), figure(whole.counting), *cost(whole), rest, checks)


def mixing(run):
    """How far the samples of order 4 are from those of 50 switches per edge, by the switches"""
    table(mixing.__doc__, "Graph", *map(str, _SWITCHES), f"{_LONGEST}, another seed")
    graphs = {case.name: case.graph for case in run.graphs(["ca-GrQc"])[:1]}
    for case in (case for case in run.digraphs() if case.name in ("celegans", "arrows")):
        graphs[case.name] = rc.Graph.from_edges(case.arcs, directed=True)
    for name, graph in graphs.items():
        with warnings.catch_warnings(action="ignore"):  # that few switches are too few
            settled, *others = (
                rc.motifs(graph, order=4, switches=switches, seed=seed)
                for seed, switches in enumerate((_LONGEST, *_SWITCHES, _LONGEST))
            )
        # The spread of a pattern that is seldom seen is too uncertain to be a unit.
        kept = (settled["mean"] >= 1) & (settled["sd"] > 0)
        gaps = (
            abs(other["mean"] - settled["mean"])[kept] / settled["sd"][kept] for other in others
        )
        row(name, *(f"{np.max(gap):.2f}" for gap in gaps))
    say("\nThe largest gap between two means of 1,000 samples, in standard deviations.")
