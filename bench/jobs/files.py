"""Reading, writing and collections."""

import networkx as nx
import numpy as np
import pyarrow as pa
from pyarrow import csv

from bench.digests import digest, same
from bench.graphs import FIVE
from bench.report import at_most, cost, figure, row, table, verdict

_EDGES, _VERTICES = 10_000_000, 1_000_000
_CONNECTED_GRAPHS_OF_ORDER_8 = 11_117


def read(run):
    """Reading a seeded list of 10 million edges"""
    table(read.__doc__, "Seconds", "MB", "Million edges a second", "At least 2", "Agrees with")
    # Distinct pairs of a vertex and a step of less than half the cycle make a simple graph.
    steps = _VERTICES // 2 - 1
    picked = np.random.default_rng(0).choice(_VERTICES * steps, _EDGES, replace=False)
    sources = picked // steps
    targets = (sources + picked % steps + 1) % _VERTICES
    path = run.scratch / "edges.txt"
    layout = csv.WriteOptions(include_header=False, delimiter=" ")
    csv.write_csv(pa.table({"source": sources, "target": targets}), path, layout)
    ours = run.measure("ours.read", path=str(path))
    path.unlink()
    rate = _EDGES / ours.seconds / 1e6
    agrees = same(ours.digests, [digest(sources), digest(targets)])
    row(*cost(ours), figure(rate), verdict(rate >= 2), run.agreement({"the list": agrees}))


def parquet(run):
    """Writing an order-6 census as Parquet, against computing it"""
    table(parquet.__doc__, "Graph", "Writing, s", "Computing, s", "Times as long", "Agrees with")
    for case in run.graphs(FIVE):
        census, writing = run.census(case, 6), run.measure("ours.parquet", file=case.file)
        seconds = (figure(writing.seconds), figure(census.seconds))
        checks = run.agreement({"census": same(writing.digests, census.digests)})
        row(case.name, *seconds, at_most(writing.seconds / census.seconds, 1), checks)


def _small_graphs(run):
    if path := run.beside("files/graph8c.g6"):
        return path
    graphs = (nx.gnp_random_graph(8, 0.5, seed=s) for s in range(_CONNECTED_GRAPHS_OF_ORDER_8))
    path = run.scratch / "seeded.g6"
    path.write_bytes(b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs))
    return path


def collection(run):
    """Order 5 per vertex on 11,117 graphs of 8 vertices, against their disjoint union"""
    headings = ("Given as", "Seconds", "MB", "Union, s", "Times as long", "Agrees with")
    table(collection.__doc__, "Graphs", *headings)
    path = _small_graphs(run)
    union = run.measure("ours.collection", path=str(path), form="union")
    for form, label in (("file", "one `read`"), ("list", "a list")):
        ours = run.measure("ours.collection", path=str(path), form=form)
        ratio = at_most(ours.seconds / union.seconds, 1.5)
        checks = run.agreement({"the union": same(ours.digests, union.digests)})
        row(path.name, label, *cost(ours), figure(union.seconds), ratio, checks)
