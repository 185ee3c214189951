"""`contrast`: which patterns differ between groups of graphs, or change with a score, and where.

It takes a collection and each graph's group or score and covariates, and gives a `Contrast`.
"""

import os
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import chain
from time import perf_counter
from types import SimpleNamespace
from typing import Any, Literal, Unpack

import numpy as np

from rootcount.analysis.arguments import read_graphs
from rootcount.analysis.contrast.densities import densities, matched_vertices, vertex_sets
from rootcount.analysis.contrast.design import Design, design_of, named_covariates
from rootcount.analysis.contrast.lookup import goes_by_name
from rootcount.analysis.contrast.resampling import WORKING_BYTES, Resampling
from rootcount.analysis.contrast.result import Contrast, numeric_columns
from rootcount.analysis.contrast.roster import check_listed
from rootcount.analysis.significance import LEVEL
from rootcount.analysis.tested_patterns import Asked, check_arrows, note_roots, uses_directions
from rootcount.errors import AmbiguityError, Choice, InputError
from rootcount.graph.graph import Graph, graph_names
from rootcount.patterns.counting import Weighted
from rootcount.patterns.named import Patterns
from rootcount.patterns.pattern import Pattern
from rootcount.queries.binding import bind_to_graph
from rootcount.queries.columns import highest_weighted_order
from rootcount.queries.question import Question
from rootcount.queries.request import CountRequest
from rootcount.readers.dispatch import is_path
from rootcount.readers.parsed import Paths
from rootcount.results.estimate import Estimate
from rootcount.run.options import Consumer, Options, settle
from rootcount.run.progress import Progress
from rootcount.system.blas import one_thread
from rootcount.system.memory import Budget
from rootcount.system.notes import note, shown
from rootcount.system.values import as_whole

_DEFAULT_ORDER = 4
#: The memory for one density, with its residuals and temporary arrays.
_BYTES_PER_VALUE = 64
#: Groups whose mean densities of edges are within this fraction are taken as equally dense.
_EQUALLY_DENSE = 0.01
# A dry run times at most this many resamples of this many rows.
_TRIED = 1000


def contrast(
    graphs: Any,
    groups: Any = None,
    patterns: Patterns | None = None,
    *,
    by: str | int | None = None,
    score: Any = None,
    covariates: Any = None,
    within: Any = None,
    order: int | None = None,
    per: Literal["graph", "vertex"] = "graph",
    induced: bool = True,
    permutations: int = 9999,
    seed: int = 0,
    directed: bool | None = None,
    typed: bool = False,
    weighted: Weighted | None = None,
    strict: bool = False,
    **options: Unpack[Options],
) -> Contrast:
    """Test whether the densities of patterns differ between groups of `graphs`, or with a score.

    `graphs` is a collection, such as a folder, a dict or a list. `groups` is a table, or its path,
    with the graphs' names in its first column and their groups in the column `by`; a dict by name;
    or a sequence in the graphs' order. Without it, a graph's folder is its group.

    `score` is a number for each graph, in place of groups. `within` is a site or a person: each of
    its values gets a mean of its own, and graphs are relabelled only within it. Both take a column
    of the table, a dict or a sequence. `covariates` are held fixed. They are a list of columns, or
    a dict from each one's name to a dict or a sequence.

    The patterns are all the connected ones of up to `order` vertices, by default 4, or those that
    a dict names. `per="vertex"` tests each at each vertex, and needs the same labels in all graphs.
    `induced`, `directed`, `typed`, `weighted`, `strict` and the `options` are as for `census`.

    It returns a `Contrast`. Each row has the F and the effect of a linear model, and a p-value from
    `permutations` resamples, or from all if there are no more. `p_adjusted` corrects for testing
    all the rows. The result depends on `seed`, and not on the `options`.

    >>> import networkx as nx, rootcount as rc
    >>> rings = [nx.watts_strogatz_graph(30, 4, p, seed) for p in (0.1, 0.9) for seed in range(5)]
    >>> found = rc.contrast(rings, ["orderly"] * 5 + ["random"] * 5, {"triangle": "a-b-c-a"})
    >>> found.columns
    ('mean_orderly', 'mean_random', 'f', 'p', 'p_adjusted', 'effect', 'low', 'high')
    >>> found["p"].tolist() == [2 / 252]  # of all relabellings, only this one and its mirror
    True
    """
    return _Study(SimpleNamespace(**locals())).run()


def predict(**arguments: Any) -> Estimate:
    """Estimate the cost of `contrast(**arguments)`."""
    return _Study(SimpleNamespace(**arguments)).estimate()


class _Study:
    """A call of `contrast`, with its arguments checked and its graphs read."""

    def __init__(self, call: SimpleNamespace) -> None:
        question = ask_contrast(Asked.of(call), uses_directions(call.directed, call.graphs))
        check_arrows(question, call.directed)
        most, seed = as_whole("permutations", call.permutations, 1), as_whole("seed", call.seed, 0)
        settings, tables = settle(call.options), list(filter(is_path, [call.groups]))
        check_listed(call.groups)
        covariates = named_covariates(call.covariates)
        by_name = map(goes_by_name, [call.groups, call.within, call.score, *covariates.values()])
        source = _named_paths(call.graphs) if all(by_name) else call.graphs
        needs = {"directed": question.directed or None, "weighted": bool(question.weighted)}
        collection = read_graphs(source, call.strict, settings, passed_over=(*tables,), **needs)
        described = call.groups, call.by, call.within, call.score, covariates
        encoding = collection.origin.options.get("encoding")
        with one_thread():
            self.design = design = design_of(_names(collection), *described, call.strict, encoding)
        _ask_about_vertices(collection, design.places)
        question = _fitted(question, collection, call.order)
        note_roots(call.patterns, call.per, question)
        self.request, self.per_vertex = (
            CountRequest(question, collection, settings),
            call.per == "vertex",
        )
        self.resampling = Resampling(design.model, most, seed)
        self.inputs = [
            *collection.origin.paths,
            *map(os.path.realpath, map(os.path.expanduser, tables)),
        ]
        #: The denominators of the densities.
        self.sets = vertex_sets(collection, design, question.patterns)
        #: For each graph of the design, its rows in the table of counts.
        self.rows = (
            matched_vertices(collection, design) if self.per_vertex else np.c_[design.places]
        )
        #: The memory that the tests need, beyond that of the counting.
        self.own_bytes = _BYTES_PER_VALUE * self.rows.size * len(self.sets)
        self.own_bytes += WORKING_BYTES * settings.threads
        way_out = "lower --order, or name some patterns"
        Budget(settings.memory).require(self.own_bytes, "this contrast", way_out)

    def run(self) -> Contrast:
        question, collection, model = self.request.question, self.request.graph, self.design.model
        settings, sides = self.request.settings, np.zeros_like(self.rows)
        if self.per_vertex and collection.marks.sides is not None:
            sides += collection.marks.sides[self.rows]
        counts = self.request.table(Consumer())
        found = densities(map(counts.column, range(len(self.sets))), self.rows, self.sets, sides)
        del counts
        with one_thread(), Progress(settings.progress) as progress:
            (tick := partial(progress, "Relabelling"))(0.0)
            fit = model.fit(found.gaps)
            of_zeros, of_skew = found.unseen_variance(model, fit)
            tested = self.resampling.test(fit, of_zeros + of_skew, settings.threads, tick)
            columns = numeric_columns(self.design, found.values, fit, tested, of_zeros)
            _note_unequal_edges(collection, self.design, question.directed)
        labels = collection.labels[self.rows[0]] if self.per_vertex else None
        parts = self.design, found.values, columns, tested.statistic
        return Contrast(question, labels, *parts, self.resampling.relabellings, self.inputs)

    def estimate(self) -> Estimate:
        """Estimate the counting by a dry run, and time some resamples on random values."""
        found, model, full = self.request.estimate(Consumer()), self.design.model, self.resampling
        rows, few = (
            self.rows.shape[1] * len(self.sets),
            Resampling(model, min(full.most, _TRIED), 0),
        )
        fit = model.fit(np.random.default_rng(0).random((min(rows, _TRIED), len(self.rows))))
        start = perf_counter()
        few.test(fit, threads=self.request.settings.threads)
        seconds = (perf_counter() - start) * full.count / few.count * rows / len(fit.varies)
        found = replace(found, rows=rows, columns=len(self.design.titles) + 6)
        memory = found.memory_bytes + self.own_bytes
        return replace(found, seconds=found.seconds + seconds, memory_bytes=memory)


def ask_contrast(asked: Asked, directed: bool) -> Question:
    """The question that a contrast counts: the named patterns, or a census of default order."""
    order = _DEFAULT_ORDER
    if asked.weighted:
        order = min(order, highest_weighted_order(asked.induced, directed or asked.typed))
    return asked.question(directed, order)


def _named_paths(graphs: Any) -> Any:
    """Wrap a list of paths so that its graphs are named and sorted as on the command line."""
    are_paths = isinstance(graphs, list | tuple) and graphs[1:] and all(map(is_path, graphs))
    return Paths(graphs) if are_paths else graphs


def _names(collection: Graph) -> list[str]:
    if len(names := list(map(str, graph_names(collection)))) < 2:
        raise InputError(
            f"contrast needs several graphs, and got {len(names)}; give a folder, several files, "
            "an archive with --member GLOB, or in Python a list or a dict"
        )
    return names


def _ask_about_vertices(collection: Graph, places: list[int]) -> None:
    """If edge lists share most but not all labels, ask whether they omit isolated vertices."""
    assert collection.parts is not None
    if not collection.origin.may_omit_vertices:
        return
    parts, sizes = collection.parts, np.diff(collection.parts)[places]
    graphs = Counter(chain(*(collection.labels[parts[i] : parts[i + 1]].tolist() for i in places)))
    union, unshared = len(graphs), sum(count == 1 for count in graphs.values())
    if sizes.min() < union and 2 * unshared < sizes.sum():
        own = f"{sizes.min():,}" + f" to {sizes.max():,}" * bool(np.ptp(sizes))
        raise AmbiguityError(
            "the edge lists share most of their labels, but not all. Does a label that a list "
            "lacks stand for a vertex without edges?",
            [
                Choice({"vertices": "all"}, f"yes: each graph has all {union:,} vertices"),
                Choice({"vertices": "own"}, f"no: the graphs have {own} vertices"),
            ],
        )


def _fitted(question: Question, collection: Graph, order: int | None) -> Question:
    """Bind the question to the collection, at order 3 if the default has too many columns."""
    try:
        return bind_to_graph(question, collection)
    except InputError:
        if order is not None or question.pending_census is None:
            raise
    return bind_to_graph(
        replace(question, pending_census=question.pending_census._replace(order=3)), collection
    )


def _note_unequal_edges(collection: Graph, design: Design, directed: bool) -> None:
    """Warn if edge density itself differs by group or score, as it drives every other count."""
    assert collection.parts is not None
    tails = collection.edges.ravel()[collection.marks.arrows if directed else slice(0, None, 2)]
    sizes = np.diff(collection.parts)
    owners = np.repeat(np.arange(len(sizes)), sizes)
    edges = np.bincount(owners[tails], minlength=len(sizes))[design.places]
    pairs = vertex_sets(collection, design, [Pattern(2, ((0, 1),))])[0, :, 0].astype(float)
    density, model = edges / pairs, design.model
    fit = model.fit(density[None])
    effects = (model.coefficients(fit) @ model.tested)[0]
    if np.ptp(effects) <= _EQUALLY_DENSE * density.mean():
        return
    low, high = (design.values == design.values[pick(effects)] for pick in (np.argmin, np.argmax))
    # A few graphs allow no small p, so groups that do not overlap count too.
    are_apart = design.titles and density[high].min() > density[low].max()
    if not are_apart and Resampling(model, 999, 0).test(fit).p[0] > LEVEL:
        return
    sized, what = ", for their sizes" if np.ptp(pairs) else "", "the score goes with the"
    if design.titles:
        means = (
            f"{edges[own].mean():,.1f} in {shown(design.titles[design.values[own][0]])}"
            for own in (low, high)
        )
        what = "the groups differ in their"
        sized += "" if design.fixed else f": on average {' and '.join(means)}"
    advice = (
        "Tied weights, or graphs with too few edges, kept --density from making them equal"
        if "density" in collection.origin.options
        else "To compare at equal density, keep each graph's heaviest edges with --density 10% "
        "(density= of rootcount.read)"
    )
    note(f"{what} numbers of edges{sized}. All other counts follow from that. {advice}")
