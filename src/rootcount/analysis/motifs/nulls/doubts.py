"""Warnings that a null model ignores the graph's types, or hardly changed its edges."""

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arrays import Floats, Ints
from rootcount.analysis.motifs.nulls.choice import Null, has_own_vertex_types
from rootcount.analysis.motifs.nulls.kinds import kind_of
from rootcount.analysis.motifs.nulls.model import Sample
from rootcount.analysis.motifs.nulls.rewiring import ENOUGH_MOVES, Rewiring
from rootcount.graph.graph import Graph
from rootcount.queries.question import Question
from rootcount.system.notes import counted, note, shown

# The most samples, and the most steps, that are spent on judging the mixing.
_MOST_SAMPLES, _MOST_STEPS = 20, 200_000
_MOST_NAMED = 5


def note_ignored_types(graph: Graph, question: Question, null: Null | None) -> None:
    on_vertices, on_edges = question.types
    way_out = "add --typed (typed=True), or name patterns that have types"
    if null == "types" and not (on_vertices or on_edges):
        note(f"the patterns ignore the graph's types, so shuffling them changes nothing; {way_out}")
        return
    if null != "blocks" and not on_vertices and has_own_vertex_types(graph):
        blocks = ", or keep them in the samples with --null blocks" if null == "degrees" else ""
        note(f"ignored the graph's vertex types, since the patterns have none; {way_out}{blocks}")
    if not on_edges and graph.marks.edge_types:
        kept = ", though the samples keep the degrees in each" * (null in ("degrees", "blocks"))
        note(f"ignored the graph's edge types in the counts{kept}; {way_out}")


def note_poor_samples(
    graph: Graph, model: Rewiring, null: Null, first: Sample, samples: int, sd: Floats
) -> None:
    """Warn if rewiring hardly moved some edges. `sd` is the spread of each count in the samples."""
    judged = min(samples, _MOST_SAMPLES, _MOST_STEPS // (model.steps + 1))
    some = [first, *map(model.sample, range(1, judged))]
    moves = np.mean([each.moves for each in some if each.moves is not None], axis=0).sum(axis=1)
    rates, rigid = model.kinds.per_edge(moves), not (sd.any() or moves.any())
    stuck = np.flatnonzero((rates < ENOUGH_MOVES) & ~model.mixed)
    advice = f"raise --switches (switches=) from {model.switches} and compare"
    if graph.marks.edge_types:
        advice += ", or shuffle only the types with --null types (null='types')"
    if len(rates) > 1 and len(stuck):
        start = "no switch changed this graph: " if rigid else ""
        note(
            f"{start}some edges hardly moved, so the samples may still resemble the graph in them: "
            f"{_named(graph, model, stuck, rates, null == 'blocks')}. Their degrees may leave them "
            f"few places; {advice}"
        )
    elif rigid:
        note(
            "no switch changed this graph, which seems to be the only one with its degrees; "
            "every sample equals it, so no pattern can stand out and z is left empty"
        )
    elif len(stuck):
        note(
            f"only {rates[0]:.2g} switches per edge succeeded, so the samples may still "
            f"resemble the graph; {advice}"
        )
    if null == "degrees":
        _note_strange_pairs(graph, some)


def _named(
    graph: Graph, model: Rewiring, stuck: NDArray[np.intp], rates: Floats, blocks: bool
) -> str:
    """Describe the kinds of edges that hardly moved, the most numerous first, for a warning."""
    _, arcs, sizes = model.kinds
    names = [
        f"the {kind_of(graph, int(arcs[k]), int(sizes[k]), blocks)} "
        f"({rates[k]:.2g} switches per edge)"
        for k in stuck[np.argsort(-sizes[stuck], kind="stable")][:_MOST_NAMED]
    ]
    if len(stuck) > len(names):
        names.append(f"and {counted(len(stuck) - len(names), 'more kind')}")
    return ", ".join(names)


def _note_strange_pairs(graph: Graph, samples: list[Sample]) -> None:
    """Warn if a sample joins two vertex types that no edge of the graph joins."""
    codes, names = graph.marks.vertex_codes, graph.marks.vertex_types
    if codes is None or names is None:
        return

    def pairs(each: Graph) -> Ints:
        u, v = codes[each.edges].astype(np.int64).T
        return np.unique(np.minimum(u, v) * len(names) + np.maximum(u, v))

    new = np.setdiff1d(np.concatenate([pairs(sample.graph) for sample in samples]), pairs(graph))
    if len(new):
        first, second = (shown(names[code]) for code in divmod(int(new[0]), len(names)))
        note(
            f"the samples join {first} to {second}, which the graph never does, so a pattern may "
            "stand out for that alone; --null blocks (null='blocks') keeps each vertex's degree "
            "toward each type"
        )
