"""`contrast`: which patterns differ between groups of graphs, or change with a score, and where.

It takes a collection and what is known of each graph, and gives a `Contrast`.
"""

from collections import Counter
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from time import perf_counter
from typing import Any, Literal, NamedTuple, Unpack

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arguments import whole
from rootcount.analysis.contrast.densities import densities, matched_vertices, vertex_sets
from rootcount.analysis.contrast.design import Design, design_of, named_covariates
from rootcount.analysis.contrast.linear_model import Ints
from rootcount.analysis.contrast.lookup import goes_by_name
from rootcount.analysis.contrast.resampling import WORKING_BYTES, Resampling
from rootcount.analysis.contrast.result import Contrast, numeric_columns
from rootcount.analysis.contrast.roster import check_listed, is_path
from rootcount.analysis.significance import LEVEL
from rootcount.analysis.tested_patterns import Asked, note_roots
from rootcount.errors import AmbiguityError, Choice, InputError
from rootcount.graph.graph import Graph, graph_names
from rootcount.patterns.counting import Weighted
from rootcount.patterns.named import Patterns
from rootcount.patterns.pattern import Pattern
from rootcount.queries.binding import fitted, has_directions
from rootcount.queries.columns import highest_weighted_order
from rootcount.queries.question import Question
from rootcount.queries.request import CountRequest
from rootcount.readers.inputs import as_graph
from rootcount.readers.parsed import Paths
from rootcount.results.estimate import Estimate
from rootcount.run.options import Consumer, Options, settle
from rootcount.run.progress import Progress
from rootcount.system.blas import one_thread
from rootcount.system.memory import Budget
from rootcount.system.notes import note, shown
from rootcount.system.values import as_flag

_DEFAULT_ORDER = 4
#: For each graph and row: its density, its residuals, and the arrays that they are made from.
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
    `induced`, `directed`, `typed`, `weighted` and the `options` are as for `census`.

    Each row has the F and the effect of a linear model, and a p from `permutations` resamples, or
    all if there are no more. `p_adjusted` allows for all the rows that are tested. The result
    depends on `seed`, and not on the `options`.

    >>> import networkx as nx, rootcount as rc
    >>> rings = [nx.watts_strogatz_graph(30, 4, p, seed) for p in (0.1, 0.9) for seed in range(5)]
    >>> found = rc.contrast(rings, ["orderly"] * 5 + ["random"] * 5, {"triangle": "a-b-c-a"})
    >>> found.columns
    ('mean_orderly', 'mean_random', 'f', 'p', 'p_adjusted', 'effect', 'low', 'high')
    >>> found["p"].tolist() == [2 / 252]  # of all relabellings, only this one and its mirror
    True
    """
    return _Call(**locals()).prepared().run()


def predict(**arguments: Any) -> Estimate:
    """Estimate a `contrast` call: the counting by a dry run, the resampling on random values."""
    study = _Call(**arguments).prepared()
    found, model, full = study.request.estimate(Consumer()), study.design.model, study.resampling
    rows = study.rows.shape[1] * len(study.request.question.columns)
    few = Resampling(model, min(full.most, _TRIED), 0)
    fit = model.fit(np.random.default_rng(0).random((min(rows, _TRIED), len(study.rows))))
    start = perf_counter()
    few.test(fit, threads=study.request.settings.threads)
    scale = full.count / few.count * rows / len(fit.varies)
    return replace(
        found,
        seconds=found.seconds + (perf_counter() - start) * scale,
        memory_bytes=found.memory_bytes + study.own_bytes,
        rows=rows,
        columns=len(study.design.titles) + 6,
    )


class _Study(NamedTuple):
    """A call of `contrast`, checked and ready to run."""

    request: CountRequest
    design: Design
    #: For each graph of the design, its rows among the counts.
    rows: Ints
    #: The denominators of the densities.
    sets: NDArray[Any]
    resampling: Resampling
    # The memory that the tests need, beyond that of the counting.
    own_bytes: int

    def run(self) -> Contrast:
        question, collection, model = self.request.question, self.request.graph, self.design.model
        settings, per_vertex = self.request.settings, bool(question.patterns[0].roots)
        sides = np.zeros_like(self.rows)
        if per_vertex and collection.marks.sides is not None:
            sides += collection.marks.sides[self.rows]
        counts = self.request.table(Consumer())
        found = densities(map(counts.column, range(len(self.sets))), self.rows, self.sets, sides)
        del counts
        with one_thread(), Progress(settings.progress) as progress:
            progress("Relabelling", 0.0)
            fit = model.fit(found.gaps)
            of_zeros, of_skew = found.unseen_variance(model, fit)
            tick = partial(progress, "Relabelling")
            tested = self.resampling.test(fit, of_zeros + of_skew, settings.threads, tick)
            columns = numeric_columns(self.design, found.values, fit, tested, of_zeros)
            _note_unequal_edges(collection, self.design, question.directed)
        labels = collection.labels[self.rows[0]] if per_vertex else None
        parts = self.design, found.values, columns, tested.statistic
        return Contrast(question, labels, *parts, self.resampling.relabellings)


@dataclass(frozen=True, kw_only=True)
class _Call(Asked):
    """The arguments of `contrast`."""

    graphs: Any
    groups: Any
    by: str | int | None
    score: Any
    covariates: Any
    within: Any
    permutations: int
    seed: int
    directed: bool | None
    strict: bool
    options: Options

    def prepared(self) -> _Study:
        stated = None if self.directed is None else as_flag("directed", self.directed)
        question = ask_contrast(self, has_directions(self.graphs) if stated is None else stated)
        if question.directed and stated is False:
            raise InputError("a pattern has an arrow, which directed=False rules out")
        most, seed = whole("permutations", self.permutations, 1), whole("seed", self.seed, 0)
        settings, strict = settle(self.options), as_flag("strict", self.strict)
        check_listed(self.groups)
        covariates = named_covariates(self.covariates)
        by_name = map(goes_by_name, [self.groups, self.within, self.score, *covariates.values()])
        with Progress(settings.progress) as progress:
            collection = as_graph(
                _named_paths(self.graphs) if all(by_name) else self.graphs,
                strict=strict,
                tick=partial(progress, "Reading"),
                directed=question.directed or None,
                weighted=bool(question.weighted),
                passed_over=(self.groups,) if is_path(self.groups) else (),
            )
        names = _names(collection)
        with one_thread():
            design = design_of(
                names, self.groups, self.by, self.within, self.score, covariates, strict
            )
        _ask_about_vertices(collection, design.places)
        question = _fitted(question, collection, self.order)
        note_roots(self.patterns, self.per, question)
        sets = vertex_sets(collection, design, question.patterns)
        rows = np.c_[design.places]
        if self.per == "vertex":
            rows = matched_vertices(collection, design)
        needed = _BYTES_PER_VALUE * rows.size * len(sets) + WORKING_BYTES * settings.threads
        way_out = "lower --order, or name some patterns"
        Budget(settings.memory).require(needed, "this contrast", way_out)
        request = CountRequest(question, collection, settings)
        return _Study(request, design, rows, sets, Resampling(design.model, most, seed), needed)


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
    """Ask whether edge lists with mostly shared labels omit isolated vertices, as they may."""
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
        return fitted(question, collection)
    except InputError:
        if order is not None or question.awaited is None:
            raise
    return fitted(replace(question, awaited=question.awaited._replace(order=3)), collection)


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
    note(
        f"{what} numbers of edges{sized}. All other counts follow from that. To compare at "
        "equal density, keep each graph's heaviest edges with --density 10% (density= of "
        "rootcount.read)"
    )
