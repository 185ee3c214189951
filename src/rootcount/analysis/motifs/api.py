"""`motifs`: which patterns are more common, or rarer, than in random graphs, and where.

It takes one graph and a null model, or the user's own samples, and gives a table of statistics.
"""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple, Unpack

import numpy as np

from rootcount.analysis.arguments import one_graph, whole
from rootcount.analysis.motifs.nulls.choice import (
    SAMPLES,
    Null,
    check_null,
    default_null,
    lowest_free_order,
    model_bytes,
    model_of,
)
from rootcount.analysis.motifs.nulls.doubts import note_ignored_types, note_poor_samples
from rootcount.analysis.motifs.nulls.given import Given
from rootcount.analysis.motifs.nulls.model import NullModel, with_only
from rootcount.analysis.motifs.nulls.rewiring import Rewiring
from rootcount.analysis.motifs.result import Motifs
from rootcount.analysis.motifs.sampling import Cells, Sampler
from rootcount.analysis.motifs.scores import Maxima, Moments
from rootcount.analysis.tested_patterns import Asked, MotifsPer, note_roots, of_one_order
from rootcount.errors import InputError
from rootcount.graph.graph import Graph
from rootcount.patterns.counting import Weighted
from rootcount.patterns.named import Patterns
from rootcount.queries.binding import fitted, has_directions
from rootcount.queries.question import Question
from rootcount.results.estimate import Estimate
from rootcount.run.options import Options, Settings, settle
from rootcount.system.blas import one_thread
from rootcount.system.memory import Budget
from rootcount.system.notes import counted
from rootcount.system.values import as_flag

_SAMPLES = 1000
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
    returns a table of z-scores and p-values.

    The patterns are all the connected ones of exactly `order` vertices, or those that a dict names.
    The default order is 3, or 4 where the null model fixes all counts of order 3. `induced`,
    `directed`, `typed` and `weighted` mean what they do for `census`. With `per="vertex"` there is
    a row for each vertex and rooted pattern. `p_adjusted` allows for all the rows.

    `null` says what is random. "degrees", the default, rewires the edges and keeps every degree. It
    tries `switches` switches per edge, by default as many as a trial finds enough. "blocks" also
    keeps each vertex's degree toward each vertex type. "types" and "weights", the default if
    `weighted`, shuffle those over the graph. "correlation" draws random correlation matrices.

    `against` is a collection of your own samples, such as draws from a fitted model, in place of a
    null model. It is read with the options that the graph was read with.

    The result depends on `seed`, and not on the `options`, which are those of `census` but for
    `checkpoint`.

    >>> import networkx as nx, rootcount as rc
    >>> found = rc.motifs(nx.ring_of_cliques(8, 4), {"triangle": "a-b-c-a"}, samples=99)
    >>> found.rows, found["count"].tolist(), found["p_over"].tolist()
    (['triangle'], [32], [0.01])
    """
    study = _Call(**locals()).prepared()
    with one_thread():
        return study.run(per == "vertex")


def predict(**arguments: Any) -> Estimate:
    study, per_vertex = _Call(**arguments).prepared(), arguments["per"] == "vertex"
    found = study.sampler.estimate(study.samples, study.settings)
    return replace(
        found.repeated(2 if per_vertex else 1),
        memory_bytes=found.memory_bytes + study.own_bytes,
        rows=len(study.sampler.question.columns) * (study.graph.n if per_vertex else 1),
        columns=7 if per_vertex else 8,
    )


class _Study(NamedTuple):
    """A call of `motifs`, checked and ready to run."""

    graph: Graph
    #: None if the samples are the user's own.
    null: Null | None
    sampler: Sampler
    samples: int
    settings: Settings
    # The memory that the sampling needs, beyond that of the counting.
    own_bytes: int

    def run(self, per_vertex: bool) -> Motifs:
        sample = partial(self.sampler.run, self.samples, self.settings)
        moments, sampled = Moments(self.sampler.count(self.graph, self.settings)), list[Cells]()
        # A sample's score needs the moments of all. Per vertex, samples are made twice, not kept.
        if per_vertex:
            first = sample(moments.add, "Sampling, round 1 of 2")
        else:
            first = sample(sampled.append)
        for cells in sampled:
            moments.add(cells)
        maxima = Maxima(moments)
        if per_vertex:
            sample(maxima.add, "Sampling, round 2 of 2")
        for cells in sampled:
            maxima.add(cells)
        labels = self.graph.labels if per_vertex else None
        found = Motifs(self.sampler.question, labels, moments, maxima, SAMPLES[self.null])
        if not per_vertex:
            found.sampled = np.array(sampled)
        if self.null and isinstance(model := self.sampler.model, Rewiring):
            varied = bool(found["sd"].any())
            note_poor_samples(self.graph, model, self.null, first, self.samples, varied)
        return found


@dataclass(frozen=True, kw_only=True)
class _Call(Asked):
    """The arguments of `motifs`."""

    graph: Any
    null: Null | None
    against: Any
    directed: bool | None
    samples: int | None
    seed: int
    switches: int | None
    strict: bool
    options: Options

    def prepared(self) -> _Study:
        samples = _SAMPLES if self.samples is None else whole("samples", self.samples, 2)
        switches = None if self.switches is None else whole("switches", self.switches, 1)
        seed, settings = whole("seed", self.seed, 0), settle(self.options)
        if settings.checkpoint:
            raise InputError("motifs keeps no checkpoint")
        for name in ("null", "samples", "switches") if self.against is not None else ():
            if getattr(self, name) is not None:
                raise InputError(
                    f"--against (against=) gives the samples, so --{name} ({name}=) has no use"
                )
        graph, null, question = self._read()
        if graph.n < (least := min(pattern.order for pattern in question.patterns)):
            size = counted(graph.n, "vertex", "vertices")
            raise InputError(f"the graph has {size}, too few for a pattern of {least}")
        model: NullModel
        if null is None:
            model = given = Given.of(self.against, graph, question, self.strict)
            samples = len(given.graphs)
        columns, own = len(question.columns), model_bytes(graph, null, settings.threads)
        if self.per == "vertex":
            own += graph.n * columns * (_BYTES_PER_ROW + _BYTES_PER_THREAD * settings.threads)
        else:
            own += samples * (_BYTES_PER_SAMPLE + _BYTES_PER_COUNT * columns)
        fewer = "patterns" if self.per == "vertex" else "--samples"
        Budget(settings.memory).require(own, "sampling", f"use fewer --threads or {fewer}")
        if settings.memory:
            settings = settings._replace(memory=max(settings.memory - own, 1))
        if null is not None:
            model = model_of(null, graph, switches, seed)
        if null == "correlation" and question.weighted == "probability":
            weights = model.sample(0).graph.marks.weights
            if weights is not None and (weights < 0).any():
                raise InputError("a random correlation can be negative; add --absolute (absolute=)")
        note_roots(self.patterns, self.per, question)
        note_ignored_types(graph, question, null)
        return _Study(graph, null, Sampler(model, question), samples, settings, own)

    def _read(self) -> tuple[Graph, Null | None, Question]:
        """The graph, its null model and the patterns. Arguments are checked before it is read."""
        stated = None if self.directed is None else as_flag("directed", self.directed)
        arrows = has_directions(self.graph) if stated is None else stated
        question = self.question(arrows, default_order=3)
        check_null(self.null, weighs := bool(question.weighted))
        if question.directed and stated is False:
            raise InputError("a pattern has an arrow, which directed=False rules out")
        graph = one_graph("motifs", self.graph, self.strict, arrows or question.directed, weighs)
        if arrows and not graph.directed:
            raise InputError(
                "this graph was read without directions; use rootcount.read(source, directed=True)"
            )
        null = None if self.against is not None else self.null or default_null(graph, weighs)
        if self.patterns is None:
            order = lowest_free_order(graph, null, self.typed, weighs)
            question = of_one_order(fitted(self.question(arrows, order), graph))
        else:
            question = fitted(question, graph)
        return with_only(graph, arrows or question.directed, weighs), null, question
