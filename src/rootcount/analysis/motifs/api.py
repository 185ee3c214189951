"""`motifs`: which patterns are more common, or rarer, than in random graphs, and where.

It takes one graph and a null model, or the user's own samples, and gives a table of statistics.
"""

from dataclasses import replace
from functools import partial
from types import SimpleNamespace
from typing import Any, Unpack

import numpy as np

from rootcount.analysis.arguments import one_graph
from rootcount.analysis.motifs.nulls import choice
from rootcount.analysis.motifs.nulls.choice import SAMPLES, Null
from rootcount.analysis.motifs.nulls.doubts import note_ignored_types, note_poor_samples
from rootcount.analysis.motifs.nulls.given import Given
from rootcount.analysis.motifs.nulls.model import NullModel, with_only
from rootcount.analysis.motifs.nulls.rewiring import Rewiring
from rootcount.analysis.motifs.result import Motifs
from rootcount.analysis.motifs.sampling import Cells, Sampler
from rootcount.analysis.motifs.scores import Maxima, Moments
from rootcount.analysis.tested_patterns import (
    Asked,
    MotifsPer,
    check_arrows,
    note_roots,
    of_one_order,
    uses_directions,
)
from rootcount.errors import InputError
from rootcount.graph.graph import Graph
from rootcount.patterns.counting import Weighted
from rootcount.patterns.named import Patterns
from rootcount.queries.binding import bind_to_graph
from rootcount.queries.question import Question
from rootcount.results.estimate import Estimate
from rootcount.run.options import Options, settle
from rootcount.system.blas import one_thread
from rootcount.system.memory import Budget
from rootcount.system.notes import counted
from rootcount.system.values import as_whole

_SAMPLES = 1000
#: The memory of a test per graph: for each sample, and for each count in it.
_BYTES_PER_SAMPLE, _BYTES_PER_COUNT = 256, 40
#: The memory of a test per vertex: for each row, and for each row on each thread.
_BYTES_PER_ROW, _BYTES_PER_THREAD = 176, 24


def motifs(
    graph: Any,
    patterns: Patterns | None = None,
    *,
    order: int | None = None,
    per: MotifsPer = "graph",
    induced: bool = True,
    null: Null | None = None,
    against: Any = None,
    directed: bool | None = None,
    typed: bool = False,
    weighted: Weighted | None = None,
    samples: int | None = None,
    seed: int = 0,
    switches: int | None = None,
    strict: bool = False,
    **options: Unpack[Options],
) -> Motifs:
    """Find motifs: patterns that a graph has more or less often than random graphs do.

    It counts each pattern in the graph and in `samples` random graphs, by default 1,000, and
    returns `Motifs`, a table of z-scores and p-values.

    The patterns are all the connected ones of exactly `order` vertices, or those that a dict names.
    The default order is 3, or 4 where the null model fixes all counts of order 3. `induced`,
    `directed`, `typed`, `weighted` and `strict` are as for `census`. With `per="vertex"` there is a
    row for each vertex and rooted pattern. `p_adjusted` corrects for testing all the rows.

    `null` says what is random. "degrees", the default, rewires the edges and keeps every degree. It
    tries `switches` switches per edge, by default as many as a trial finds enough. "blocks" also
    keeps each vertex's degree toward each vertex type. "types" and "weights", the default if
    `weighted`, shuffle the types or the weights. "correlation" draws random correlation matrices.

    `against` is a collection of your own samples, such as draws from a fitted model, in place of a
    null model. It is read with the options that the graph was read with.

    The result depends on `seed`, and not on the `options`, which are those of `census` but for
    `checkpoint`.

    >>> import networkx as nx, rootcount as rc
    >>> found = rc.motifs(nx.ring_of_cliques(8, 4), {"triangle": "a-b-c-a"}, samples=99)
    >>> found.rows, found["count"].tolist(), found["p_over"].tolist()
    (['triangle'], [32], [0.01])
    """
    return _Study(SimpleNamespace(**locals())).run()


def predict(**arguments: Any) -> Estimate:
    """Estimate the cost of `motifs(**arguments)`."""
    return _Study(SimpleNamespace(**arguments)).estimate()


class _Study:
    """A call of `motifs`, with its arguments checked, its graph read and its null model built."""

    def __init__(self, call: SimpleNamespace) -> None:
        self.samples = _SAMPLES if call.samples is None else as_whole("samples", call.samples, 2)
        switches = None if call.switches is None else as_whole("switches", call.switches, 1)
        seed, self.settings = as_whole("seed", call.seed, 0), settle(call.options)
        if self.settings.checkpoint:
            raise InputError("motifs keeps no checkpoint")
        for name in ("null", "samples", "switches") if call.against is not None else ():
            if getattr(call, name) is not None:
                raise InputError(
                    f"--against (against=) gives the samples, so --{name} ({name}=) has no use"
                )
        graph, null, question = _read(call)
        self.graph, self.null, self.inputs = graph, null, graph.origin.paths
        self.per_vertex = call.per == "vertex"
        model: NullModel
        if null is None:
            model = Given.of(call.against, graph, question, call.strict)
            self.samples, self.inputs = len(model.graphs), self.inputs + model.paths
        self.own_bytes = self._reserve_memory(len(question.columns))
        if null is not None:
            model = choice.model_of(null, graph, switches, seed)
        if null == "correlation" and question.weighted == "probability":
            weights = model.sample(0).graph.marks.weights
            if weights is not None and (weights < 0).any():
                raise InputError("a random correlation can be negative; add --absolute (absolute=)")
        note_roots(call.patterns, call.per, question)
        note_ignored_types(graph, question, null)
        self.sampler = Sampler(model, question)

    def _reserve_memory(self, columns: int) -> int:
        """Take the memory that sampling needs off the limit for counting, and return the amount."""
        threads, limit = self.settings.threads, self.settings.memory
        own = choice.model_bytes(self.graph, self.null, threads)
        if self.per_vertex:
            own += self.graph.n * columns * (_BYTES_PER_ROW + _BYTES_PER_THREAD * threads)
        else:
            own += self.samples * (_BYTES_PER_SAMPLE + _BYTES_PER_COUNT * columns)
        fewer = "patterns" if self.per_vertex else "--samples"
        Budget(limit).require(own, "sampling", f"use fewer --threads or {fewer}")
        self.settings = self.settings._replace(memory=limit and max(limit - own, 1))
        return own

    @one_thread()
    def run(self) -> Motifs:
        sample = partial(self.sampler.run, self.samples, self.settings)
        moments, sampled = Moments(self.sampler.count(self.graph, self.settings)), list[Cells]()
        # A sample's score needs the moments of all. Per vertex, samples are made twice, not kept.
        if self.per_vertex:
            first = sample(moments.add, "Sampling, round 1 of 2")
            sample((maxima := Maxima(moments)).add, "Sampling, round 2 of 2")
        else:
            first = sample(sampled.append)
            for cells in sampled:
                moments.add(cells)
            maxima = Maxima(moments)
            for cells in sampled:
                maxima.add(cells)
        labels = self.graph.labels if self.per_vertex else None
        found = Motifs(self.sampler.question, labels, maxima, SAMPLES[self.null], self.inputs)
        if not self.per_vertex:
            found.sampled = np.array(sampled)
        if self.null and isinstance(model := self.sampler.model, Rewiring):
            note_poor_samples(self.graph, model, self.null, first, self.samples, found["sd"])
        return found

    def estimate(self) -> Estimate:
        found = self.sampler.estimate(self.samples, self.settings)
        return replace(
            found.repeated(2 if self.per_vertex else 1),
            memory_bytes=found.memory_bytes + self.own_bytes,
            rows=len(self.sampler.question.columns) * (self.graph.n if self.per_vertex else 1),
            columns=7 if self.per_vertex else 8,
        )


def _read(call: SimpleNamespace) -> tuple[Graph, Null | None, Question]:
    """The graph, the null model's name, and what to count. Samples of the user's have no name."""
    asked, arrows = Asked.of(call), uses_directions(call.directed, call.graph)
    question = asked.question(arrows, default_order=3)
    choice.check_null(call.null, weighted := bool(question.weighted))
    check_arrows(question, call.directed)
    directed = arrows or question.directed
    graph = one_graph(
        "motifs", call.graph, call.strict, directed=directed or None, weighted=weighted
    )
    if arrows and not graph.directed:
        raise InputError(
            "this graph was read without directions; use rootcount.read(source, directed=True)"
        )
    null = None if call.against is not None else call.null or choice.default_null(graph, weighted)
    if call.patterns is None:
        order = choice.lowest_free_order(graph, null, call.typed, weighted)
        question = of_one_order(bind_to_graph(asked.question(arrows, order), graph))
    else:
        question = bind_to_graph(question, graph)
    if graph.n < (least := min(pattern.order for pattern in question.patterns)):
        size = counted(graph.n, "vertex", "vertices")
        raise InputError(f"the graph has {size}, too few for a pattern of {least}")
    return with_only(graph, directed, weighted), null, question
