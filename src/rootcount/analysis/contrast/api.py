"""`contrast`: which patterns differ between groups of graphs, and at which vertices."""

from dataclasses import replace
from functools import partial
from time import perf_counter
from typing import Any, Literal, NamedTuple, Unpack

import numpy as np

from rootcount.analysis.arguments import whole
from rootcount.analysis.contrast.anova import WORKING_BYTES, analyse
from rootcount.analysis.contrast.densities import densities, matched_vertices, sizes_of
from rootcount.analysis.contrast.groups import Groups, goes_by_name, groups_of
from rootcount.analysis.contrast.relabelling import Ints, Relabellings
from rootcount.analysis.contrast.result import Contrast
from rootcount.analysis.contrast.roster import check_listed, is_path
from rootcount.analysis.tested_patterns import ask_motifs, note_roots
from rootcount.errors import InputError
from rootcount.graph.graph import Graph, graph_names
from rootcount.patterns.named import Patterns
from rootcount.plan.counting import Weighted
from rootcount.queries.binding import fitted, has_directions
from rootcount.queries.columns import highest_weighted_order
from rootcount.queries.question import Question
from rootcount.queries.request import CountRequest
from rootcount.readers.found import Paths
from rootcount.readers.inputs import as_graph
from rootcount.results.estimate import Estimate
from rootcount.run.options import Consumer, Options, settle
from rootcount.run.progress import Progress
from rootcount.system.memory import Budget
from rootcount.system.notes import note, shown
from rootcount.system.values import as_flag

_DEFAULT_ORDER = 4
#: For each graph and row: its count, its density, and three arrays of the analysis.
_BYTES_PER_VALUE = 40
#: Groups whose mean densities of edges are within this fraction are taken as equally dense.
_EQUALLY_DENSE = 0.01
#: A dry run times so many relabellings of so many rows.
_TRIED = 1000


def contrast(
    graphs: Any,
    groups: Any = None,
    patterns: Patterns | None = None,
    *,
    by: str | int | None = None,
    within: Any = None,
    order: int | None = None,
    per: Literal["graph", "vertex"] = "graph",
    permutations: int = 9999,
    seed: int = 0,
    directed: bool | None = None,
    typed: bool = False,
    weighted: Weighted | None = None,
    strict: bool = False,
    **options: Unpack[Options],
) -> Contrast:
    """Test whether the densities of induced patterns differ between groups of `graphs`.

    `graphs` is a collection, such as a folder, a dict or a list. `groups` is a table, or its path,
    with the graphs' names in its first column and their groups in the column `by` or the second;
    a dict by name; or a sequence in the graphs' order. Without it, a graph's folder is its group.

    The patterns are all the connected ones of up to `order` vertices, by default 4, or those that
    a dict names. `per="vertex"` tests each at each vertex, and needs the same labels in all graphs.

    Each row has the F of a one-way analysis of variance, and its p among `permutations`
    relabellings of the graphs, or all of them if there are no more. `p_adjusted` allows for all the
    rows that are tested. With `within`, a column, dict or sequence, graphs are relabelled only
    among those with the same value, such as a site or a person. The result depends on `seed`, and
    not on the `options`. Those, `directed`, `typed` and `weighted` are as for `census`.

    >>> import networkx as nx, rootcount as rc
    >>> rings = [nx.watts_strogatz_graph(30, 4, p, seed) for p in (0.1, 0.9) for seed in range(5)]
    >>> found = rc.contrast(rings, ["orderly"] * 5 + ["random"] * 5, {"triangle": "a-b-c-a"})
    >>> found.columns
    ('mean_orderly', 'mean_random', 'f', 'p', 'p_adjusted')
    >>> found["p"].tolist() == [2 / 252]  # of all relabellings, only this one and its mirror
    True
    """
    study = _study(
        graphs, groups, patterns, by, within, order, per, permutations, seed, directed, typed,
        weighted, strict, options,
    )  # fmt: skip
    request, grouped, rows, relabellings = study.request, study.groups, study.rows, study.shuffles
    question, collection = request.question, request.graph
    counts = request.table(Consumer())
    columns = [counts.column(j) for j in range(len(question.columns))]
    orders = [pattern.order for pattern in question.patterns]
    values, gaps = densities(columns, orders, rows, study.sizes, roots=int(per == "vertex"))
    del counts, columns

    with Progress(request.settings.progress) as progress:
        progress("Relabelling", 0.0)
        tested = analyse(gaps, relabellings, partial(progress, "Relabelling"))
    _note_unequal_edges(collection, grouped, relabellings, question.directed)
    labels = collection.labels[rows[0]] if per == "vertex" else None
    return Contrast(question, labels, grouped, values, tested, relabellings)


def predict(**arguments: Any) -> Estimate:
    """The counting as a census predicts it, and the relabelling as timed on made-up values."""
    study = _study(**arguments)
    found = study.request.estimate(Consumer())
    rows = study.rows.shape[1] * len(study.request.question.columns)
    few = replace(study.shuffles, most=min(study.shuffles.most, _TRIED))
    values = np.random.default_rng(0).random((len(study.rows), min(rows, _TRIED)))
    start = perf_counter()
    analyse(values, few)
    scale = study.shuffles.count / few.count * rows / values.shape[1]
    return replace(
        found,
        seconds=found.seconds + (perf_counter() - start) * scale,
        memory_bytes=found.memory_bytes + study.own_bytes,
        rows=rows,
        columns=len(study.groups.titles) + 3,
    )


class _Study(NamedTuple):
    """A call of `contrast`, checked and ready to run."""

    request: CountRequest
    groups: Groups
    #: For each graph in a group, its number of vertices and its rows among the counts.
    sizes: list[int]
    rows: Ints
    shuffles: Relabellings
    #: What it needs beside the counting.
    own_bytes: int


def _study(
    graphs: Any,
    groups: Any,
    patterns: Patterns | None,
    by: str | int | None,
    within: Any,
    order: int | None,
    per: Literal["graph", "vertex"],
    permutations: int,
    seed: int,
    directed: bool | None,
    typed: bool,
    weighted: Weighted | None,
    strict: bool,
    options: Options,
) -> _Study:
    arrows = has_directions(graphs) if directed is None else as_flag("directed", directed)
    question = ask_contrast(patterns, order, per, arrows, typed, weighted)
    if question.directed and not arrows and directed is not None:
        raise InputError("a pattern has an arrow, which directed=False rules out")
    permutations, seed = whole("permutations", permutations, 1), whole("seed", seed, 0)
    settings = settle(options)
    check_listed(groups)
    with Progress(settings.progress) as progress:
        collection = as_graph(
            _by_name(graphs) if goes_by_name(groups) and goes_by_name(within) else graphs,
            strict=as_flag("strict", strict),
            tick=partial(progress, "Reading"),
            directed=question.directed or None,
            weighted=bool(question.weighted),
            passed_over=(groups,) if is_path(groups) else (),
        )
    grouped = groups_of(_names(collection), groups, by, within)
    question = _fitted(question, collection, order)
    note_roots(patterns, per, question)
    sizes = sizes_of(collection, grouped, max(pattern.order for pattern in question.patterns))
    rows = matched_vertices(collection, grouped) if per == "vertex" else np.c_[grouped.places]

    needed = _BYTES_PER_VALUE * rows.size * len(question.columns) + WORKING_BYTES
    Budget(settings.memory).require(needed, "this contrast", "lower --order, or name some patterns")
    shuffles = Relabellings(grouped.numbers, grouped.strata, permutations, seed)
    request = CountRequest(question, collection, settings)
    return _Study(request, grouped, sizes, rows, shuffles, needed)


def ask_contrast(
    patterns: Patterns | None,
    order: int | None,
    per: Literal["graph", "vertex"],
    directed: bool,
    typed: bool,
    weighted: Weighted | None,
) -> Question:
    """As `motifs` asks, but for all patterns up to the order."""
    if not isinstance(per, str) or per not in ("graph", "vertex"):
        raise InputError(f"a contrast is per graph or per vertex, not per {shown(per)}")
    if patterns is None and order is None:
        order = highest_weighted_order(True, directed or typed) if weighted else _DEFAULT_ORDER
    return ask_motifs(patterns, order, per, directed, typed, weighted)


def _by_name(graphs: Any) -> Any:
    """A list of paths, named and sorted as on the command line. All else stays as it is."""
    are_paths = isinstance(graphs, list | tuple) and graphs[1:] and all(map(is_path, graphs))
    return Paths(graphs) if are_paths else graphs


def _names(collection: Graph) -> list[str]:
    if len(names := list(map(str, graph_names(collection)))) < 2:
        raise InputError(
            f"contrast needs several graphs, and got {len(names)}; give a folder, several files, "
            "an archive with --member GLOB, or in Python a list or a dict"
        )
    return names


def _fitted(question: Question, collection: Graph, order: int | None) -> Question:
    """The default order falls where the types would give too many columns."""
    try:
        return fitted(question, collection)
    except InputError:
        if order is not None or question.awaited is None:
            raise
    return fitted(replace(question, awaited=question.awaited._replace(order=3)), collection)


def _note_unequal_edges(
    collection: Graph, groups: Groups, relabellings: Relabellings, directed: bool
) -> None:
    """A denser graph has more of every pattern, which is seldom what a study asks about."""
    assert collection.parts is not None
    tails = collection.edges.ravel()[collection.marks.arrows if directed else slice(0, None, 2)]
    sizes = np.diff(collection.parts)
    owners = np.repeat(np.arange(len(sizes)), sizes)
    edges = np.bincount(owners[tails], minlength=len(sizes))[groups.places]
    n = sizes[groups.places]
    density = edges / np.maximum(n * (n - 1.0), 1)
    own = [density[groups.numbers == group] for group in range(len(groups.titles))]
    means = np.array([each.mean() for each in own])
    if np.ptp(means) <= _EQUALLY_DENSE * means.max():
        return
    # A few graphs allow no small p, so groups that do not overlap count too.
    are_apart = max(map(np.min, own)) > min(map(np.max, own))
    fewer = replace(relabellings, most=min(relabellings.most, 999))
    if are_apart or analyse(density[:, None], fewer).p[0] <= 0.05:
        low, high = (
            f"{edges[groups.numbers == group].mean():,.1f} in {shown(groups.titles[group])}"
            for group in (means.argmin(), means.argmax())
        )
        note(
            f"the groups differ in their numbers of edges{', for their sizes' if np.ptp(n) else ''}"
            f": on average {low} and {high}. All other counts follow from that. To compare at "
            "equal density, keep each graph's heaviest edges with --density 10% (density= of "
            "rootcount.read)"
        )
