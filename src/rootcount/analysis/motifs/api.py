"""`motifs`: which patterns are more common, or rarer, than in random graphs, and where."""

from dataclasses import replace
from typing import Any, NamedTuple, Unpack

import numpy as np

from rootcount.analysis.arguments import one_graph, whole
from rootcount.analysis.motifs.nulls.choice import LIKENESS, Null, as_null, model_bytes, model_of
from rootcount.analysis.motifs.nulls.doubts import note_ignored_types, note_poor_samples
from rootcount.analysis.motifs.nulls.model import Sample
from rootcount.analysis.motifs.nulls.rewiring import Rewiring
from rootcount.analysis.motifs.per_graph import Motifs, Setting
from rootcount.analysis.motifs.per_vertex import Maxima, Moments, VertexMotifs
from rootcount.analysis.motifs.sampling import Cells, Sampler
from rootcount.analysis.tested_patterns import MotifsPer, ask_motifs, note_roots, of_one_order
from rootcount.errors import InputError
from rootcount.graph.graph import Graph, trusted
from rootcount.patterns.named import Patterns
from rootcount.plan.counting import Weighted
from rootcount.queries.binding import fitted, has_directions
from rootcount.results.estimate import Estimate
from rootcount.run.options import Options, Settings, settle
from rootcount.system.memory import Budget
from rootcount.system.notes import counted
from rootcount.system.values import as_flag

#: A sample's totals while they are gathered and their statistics are taken.
_BYTES_PER_SAMPLE, _BYTES_PER_COUNT = 256, 40
#: Per vertex: a row's statistics, and its count in the samples that a thread holds.
_BYTES_PER_ROW, _BYTES_PER_THREAD = 176, 24


def motifs(
    graph: Any,
    patterns: Patterns | None = None,
    *,
    order: int | None = None,
    per: MotifsPer = "graph",
    null: Null | None = None,
    directed: bool | None = None,
    typed: bool = False,
    weighted: Weighted | None = None,
    samples: int = 1000,
    seed: int = 0,
    switches: int = 10,
    strict: bool = False,
    **options: Unpack[Options],
) -> Motifs | VertexMotifs:
    """Compare the induced copies of patterns with those in `samples` random graphs.

    The patterns are all the connected ones of exactly `order` vertices, by default 3, or those
    that a dict names. `directed`, `typed` and `weighted` mean what they do for `census`. With
    `per="vertex"` there is a row for each vertex and rooted pattern, with an adjusted p-value.

    `null` says what is random. "degrees", the default, rewires the edges and keeps every degree,
    by trying `switches` switches per edge. "blocks" also keeps each vertex's degree toward each
    vertex type. "types" and "weights", the default if `weighted`, shuffle those over the graph.

    The result depends on `seed`, and not on the `options`, which are those of `census` but for
    `checkpoint`.

    >>> import networkx as nx, rootcount as rc
    >>> found = rc.motifs(nx.ring_of_cliques(8, 4), {"triangle": "a-b-c-a"}, samples=99)
    >>> found.rows, found["count"].tolist(), found["p_over"].tolist()
    (['triangle'], [32], [0.01])
    """
    study = _Study.of(
        graph, patterns, order, per, null, directed, typed, weighted,
        samples, seed, switches, strict, options,
    )  # fmt: skip
    found, first = study.per_vertex() if per == "vertex" else study.per_graph()
    if isinstance(model := study.sampler.model, Rewiring):
        varied = bool(found["sd"].any())
        note_poor_samples(study.graph, model, study.null, first, samples, switches, varied)
    return found


def predict(**arguments: Any) -> Estimate:
    study, per_vertex = _Study.of(**arguments), arguments["per"] == "vertex"
    found = study.sampler.estimate(study.samples, study.settings)
    return replace(
        found,
        seconds=found.seconds * (2 if per_vertex else 1),
        memory_bytes=found.memory_bytes + study.own_bytes,
        rows=len(study.sampler.question.columns) * (study.graph.n if per_vertex else 1),
        columns=7,
    )


class _Study(NamedTuple):
    """A call of `motifs`, checked and ready to run."""

    graph: Graph
    null: Null
    sampler: Sampler
    samples: int
    settings: Settings
    #: What it needs beside the counting.
    own_bytes: int

    @classmethod
    def of(
        cls,
        graph: Any,
        patterns: Patterns | None,
        order: int | None,
        per: MotifsPer,
        null: Null | None,
        directed: bool | None,
        typed: bool,
        weighted: Weighted | None,
        samples: int,
        seed: int,
        switches: int,
        strict: bool,
        options: Options,
    ) -> "_Study":
        samples, seed = whole("samples", samples, 2), whole("seed", seed, 0)
        switches, settings = whole("switches", switches, 1), settle(options)
        if settings.checkpoint:
            raise InputError("motifs keeps no checkpoint")
        arrows = has_directions(graph) if directed is None else as_flag("directed", directed)
        question = ask_motifs(patterns, order, per, arrows, typed, weighted)
        null = as_null(null, weighs := bool(question.weighted))
        if question.directed and not arrows and directed is not None:
            raise InputError("a pattern has an arrow, which directed=False rules out")
        graph = one_graph("motifs", graph, strict, arrows or question.directed, weighs)
        if arrows and not graph.directed:
            raise InputError(
                "this graph was read without directions; use rootcount.read(source, directed=True)"
            )
        question = fitted(question, graph)
        question = of_one_order(question) if patterns is None else question
        graph = _with_only(graph, arrows or question.directed, weighs)
        if graph.n < (least := min(pattern.order for pattern in question.patterns)):
            size = counted(graph.n, "vertex", "vertices")
            raise InputError(f"the graph has {size}, too few for a pattern of {least}")
        columns, own = len(question.columns), model_bytes(graph, settings.threads)
        if per == "vertex":
            own += graph.n * columns * (_BYTES_PER_ROW + _BYTES_PER_THREAD * settings.threads)
        else:
            own += samples * (_BYTES_PER_SAMPLE + _BYTES_PER_COUNT * columns)
        fewer = "patterns" if per == "vertex" else "--samples"
        Budget(settings.memory).require(own, "sampling", f"use fewer --threads or {fewer}")
        if settings.memory:
            settings = settings._replace(memory=max(settings.memory - own, 1))
        sampler = Sampler(model_of(null, graph, switches, seed), question)
        note_roots(patterns, per, question)
        note_ignored_types(graph, question, null)
        return cls(graph, null, sampler, samples, settings, own)

    def per_graph(self) -> tuple[Motifs, Sample]:
        counts, sampled = self.sampler.count(self.graph, self.settings), list[Cells]()
        first = self.sampler.run(self.samples, self.settings, sampled.append)
        return Motifs(self._setting, counts, np.array(sampled)), first

    def per_vertex(self) -> tuple[VertexMotifs, Sample]:
        """A sample's score needs the moments of all, so the samples are made twice, not kept."""
        moments = Moments(self.sampler.count(self.graph, self.settings))
        self.sampler.run(self.samples, self.settings, moments.add, "Sampling, round 1 of 2")
        maxima = Maxima(moments)
        first = self.sampler.run(self.samples, self.settings, maxima.add, "Sampling, round 2 of 2")
        return VertexMotifs(self._setting, self.graph.labels, moments, maxima), first

    @property
    def _setting(self) -> Setting:
        return Setting(self.sampler.question, self.samples, LIKENESS[self.null])


def _with_only(graph: Graph, arrows: bool, weights: bool) -> Graph:
    """Without the arrows or weights that are not asked for, which the null model would keep."""
    marks = graph.marks if weights else replace(graph.marks, weights=None)
    if graph.directed and not arrows:
        typed = marks.typed_arcs
        if typed is not None:
            typed = np.unique(np.vstack([typed, typed ^ [1, 0]]), axis=0)
        marks = replace(marks, arrows=None, typed_arcs=typed)
    return trusted(graph.labels, graph.edges, marks=marks)
