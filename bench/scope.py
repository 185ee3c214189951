"""Measurements of SCOPE, from a copy that was built in its own `build` folder."""

import re
import resource
import subprocess
import tempfile
from pathlib import Path
from time import perf_counter

import numpy as np

from bench.digests import digest
from bench.worker import largest_resident, load
from rootcount.patterns.catalogue import columns
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import canonical

PROGRAMS = ("preprocess", "scope", "5voc")
#: SCOPE's time at order 6 over EVOKE's at order 5, once measured on a 2 GHz AMD EPYC.
TIMES_EVOKE = {"ca-GrQc": 310, "web-spam": 200, "p2p-Gnutella04": 63, "wing": 57, "as-caida": 770}


def program(copy, name):
    return Path(copy, "build", "executable", f"{name}.out")


def _run(copy, name, *arguments):
    start = perf_counter()
    run = subprocess.run(
        [program(copy, name), *arguments], check=True, stdout=subprocess.PIPE, text=True
    )
    return perf_counter() - start, run.stdout


def _reported(output, label):
    return float(re.search(rf"{label}: ([0-9.e+-]+)", output)[1])


def _query_files(queries):
    """The names of SCOPE's queries of order 6, in the order of our columns."""
    names = {}
    for path in queries.iterdir():
        (order, _), *edges, (_, root) = np.loadtxt(path, dtype=int).tolist()
        names[canonical(Small.of(order, edges, [root]))] = path.name
    wanted = (p for p in columns(6, "vertex") if p.order == 6)
    return [names[canonical(Small.of(6, p.edges, p.roots))] for p in wanted]


def census(file, copy, order):
    """Orders up to 5 by `5voc`, or order 6 alone. SCOPE renumbers the vertices.

    `seconds` has its reading and writing of files, and at order 5 its preprocessing, but never
    its planning. `counting` is only what SCOPE itself reports for counting.
    """
    n, edges = load(file)
    with tempfile.TemporaryDirectory() as folder:
        given, graph, triangles = (Path(folder, name) for name in ("given", "graph", "triangles"))
        np.savetxt(given, np.sort(edges), "%d", header=f"{n} {len(edges)}", comments="")
        preparing, _ = _run(copy, "preprocess", given, graph, triangles)
        paths = ("-d", graph, "-t", triangles, "-r", folder)
        if order == 5:
            seconds, output = _run(copy, "5voc", *paths)
            seconds, counting = seconds + preparing, _reported(output, "total time")
            names = [f"{orbit}.txt" for orbit in range(73)]
        else:
            queries = Path(copy, "exp", "pattern_graph", "6voc")
            seconds, output = _run(copy, "scope", "-q", queries, *paths, "-b", "-share")
            seconds -= _reported(output, "total planning time")
            counting = _reported(output, "total execution time")
            names = _query_files(queries)
        digests = [digest(np.loadtxt(Path(folder, name), dtype=np.int64)) for name in names]
    peak = largest_resident(resource.RUSAGE_CHILDREN)
    return {"seconds": seconds, "counting": counting, "peak": peak, "digests": digests}
