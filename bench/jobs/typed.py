"""The typed census, and graphs of two modes."""

import json

import numpy as np

from bench.digests import same
from bench.graphs import as_table, two_mode
from bench.report import at_most, cost, figure, row, table, verdict
from rootcount.patterns.catalogue import columns

_WEBS = ("M_PL_036", "M_PL_006", "M_PL_010", "M_PL_054")
_PATH = "a:row-b:column-c:row-d:column-e:row-f:column"
_HEADINGS = ("Seconds", "MB", "Plain census, s", "Times as long", "Agrees with")


def _web(run, *shape):
    return as_table(run.scratch, f"web{shape}", "row,column", two_mode(*shape))


def _measure(run, path, function, **options):
    reading = {"two_mode": True}
    return run.measure("ours.as_read", path=path, reading=reading, function=function, **options)


def _positions(run, path):
    """The 148 positions and the plain census, whose columns have the same sum."""
    typed = _measure(run, path, "census", order=6, induced=True, typed=True)
    plain = _measure(run, path, "census", order=6, induced=True)
    return typed, plain, {"the plain census": same(typed.sum, plain.sum)}


def webs(run):
    """The 148 positions of each species in a pollination web"""
    table(webs.__doc__, "Web", "Seconds", "Under 1 s", "Agrees with")
    paths = {name: str(path) for name in _WEBS if (path := run.beside(f"two-mode/{name}.csv"))}
    for name, path in (paths or {"Seeded": _web(run, 318, 113, 773, 0.7)}).items():
        ours, _, checks = _positions(run, path)
        if known := run.beside(f"two-mode/{name}.json"):
            digests = json.loads(known.read_text())["per_vertex"]
            checks["bmotif"] = same(ours.digests, [digests[f"np{j}"] for j in range(1, 149)])
        row(name, figure(ours.seconds), verdict(ours.seconds < 1), run.agreement(checks))


def positions(run):
    """The 148 positions on 100,000 edges with skewed degrees, against order 6 without types"""
    table(positions.__doc__, "Against", *_HEADINGS)
    ours, plain, checks = _positions(run, path := _web(run, 20_000, 10_000, 100_000, 0.6))
    # The plain census leaves out odd cycles on such a graph too, but not in the release.
    others = {"This code": plain}
    if run.release:
        others["The release"] = _measure(run, path, "census", order=6, induced=True, released=True)
        checks["the release"] = same(ours.sum, others["The release"].sum)
    for name, other in others.items():
        ratio = at_most(ours.seconds / other.seconds, 0.5)
        row(name, *cost(ours), figure(other.seconds), ratio, run.agreement(checks))


def typed_census(run):
    """Order 4 per vertex, induced, with seeded types, against the directed census"""
    headings = ("Columns", "Seconds", "MB", "Directed, s", "Times as long", "Agrees with")
    table(typed_census.__doc__, "Graph", "Types", *headings)
    for case in (c for c in run.digraphs() if c.name in ("email-Eu-core", "polblogs", "arrows")):
        edges, rng = np.unique(np.sort(case.arcs), axis=0), np.random.default_rng(1)
        rows = np.column_stack([edges, rng.integers(2, size=len(edges))])
        path = as_table(run.scratch, f"{case.name}-typed", "source,target,kind", rows)
        kinds = rng.integers(3, size=len(np.unique(edges))).tolist()
        census = {"path": path, "function": "census", "order": 4, "induced": True}
        plain = run.measure("ours.as_read", reading={}, **census)
        for label, reading in (
            ("3 of vertices", {"vertex_types": kinds}),
            ("2 of edges", {"edge_types": "kind"}),
        ):
            ours = run.measure("ours.as_read", reading=reading, typed=True, **census)
            arrows = run.afresh().measure("ours.directed", file=case.file, per="vertex")
            cells = *cost(ours), figure(arrows.seconds), at_most(ours.seconds / arrows.seconds, 2)
            checks = run.agreement({"the plain census": same(ours.sum, plain.sum)})
            row(case.name, label, f"{len(ours.digests):,}", *cells, checks)


def _is_path_from_its_end(pattern):
    degrees = np.bincount(np.ravel(pattern.edges))
    return sorted(degrees) == [1, 1, 2, 2, 2, 2] and degrees[0] == 1


def typed_path(run):
    """The induced 6-path with its sides as types, on 300 by 300 vertices, a tenth full"""
    table(typed_path.__doc__, "Per", *_HEADINGS)
    path = _web(run, 300, 300, 9000)
    plain = _measure(run, path, "census", order=6, induced=True)
    ends = plain.digests[[*map(_is_path_from_its_end, columns(6, "vertex"))].index(True)][0]
    for per, roots in (("graph", None), ("vertex", "a")):
        ours = _measure(run, path, "count", pattern=_PATH, roots=roots, induced=True)
        checks = run.agreement({"the plain census": 2 * ours.digests[0][0] == ends})
        ratio = at_most(ours.seconds / plain.seconds, 2)
        row(per, *cost(ours), figure(plain.seconds), ratio, checks)


def even_cycles(run):
    """Cycles to length 10 and to 11 in a parity-check matrix of 10,000 bits with 3 checks each"""
    table(even_cycles.__doc__, "To 10, s", "To 11, s", "Times as long", "Agrees with")
    checks = np.random.default_rng(1).permutation(30_000) // 6
    pairs = np.unique(np.column_stack([checks, np.arange(30_000) // 3]), axis=0)
    path = as_table(run.scratch, "parity", "row,column", pairs)
    even, odd = (_measure(run, path, "cycles", max_length=length) for length in (10, 11))
    agrees = run.agreement({"each other": same(odd.digests, [*even.digests, [0, 0]])})
    row(figure(even.seconds), figure(odd.seconds), at_most(odd.seconds / even.seconds, 1.3), agrees)
