"""Bind a `Question` to its graph: check the directions, types and weights, and fill in types."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

from rootcount.errors import InputError
from rootcount.graph.graph import Graph
from rootcount.patterns.networkx import with_types
from rootcount.patterns.typed import Palette
from rootcount.queries.orbits import at_each_orbit
from rootcount.queries.question import Question, of_columns
from rootcount.queries.typed import on_sides, palette_of
from rootcount.queries.weighting import check_weights
from rootcount.system.notes import note, shown

_MOST_LISTED = 50


def has_directions(source: object) -> bool:
    """Whether `source` is a `Graph` that was read as directed, or a list or dict of such."""
    source = list(source.values()) if isinstance(source, Mapping) else source
    graphs = source if isinstance(source, list | tuple) and source else [source]
    return all(isinstance(graph, Graph) and graph.directed for graph in graphs)


def bind_to_graph(question: Question, graph: Graph) -> Question:
    """Check that a graph has what the question needs, and give the patterns any pending types."""
    if question.directed and not graph.directed:
        raise InputError(
            "arrows need a graph with directions, and this one was read without them; "
            "use rootcount.read(source, directed=True)"
        )
    if question.weighted:
        check_weights(graph, question.weighted, question.directed)
    if question.pending_census:
        return with_palette(question, palette_of(graph, question.directed))
    if question.type_sources:
        question = _with_own_types(question, graph)
    if question.each_orbit:
        question = at_each_orbit(question)
    on_vertices, on_edges = question.types
    _check_types("vertex", sorted(on_vertices), graph.marks.vertex_types)
    _check_types("edge", sorted(on_edges), graph.marks.edge_types)
    return question


# Cached, since building thousands of columns would be most of a call on a small graph.
@lru_cache(maxsize=8)
def with_palette(question: Question, palette: Palette) -> Question:
    """Fill in the patterns of a typed census, now that the graph's types are known."""
    assert question.pending_census is not None
    return of_columns(question.pending_census.columns(palette), question.counting)


def _with_own_types(question: Question, graph: Graph) -> Question:
    patterns, marks = list(question.patterns), graph.marks
    palette = palette_of(graph, False)
    for place, source in question.type_sources.items():
        if isinstance(source, str):
            patterns[place] = on_sides(patterns[place], source, palette)
        else:
            attributes = marks.vertex_attribute, marks.edge_attribute
            patterns[place] = with_types(patterns[place], source, *attributes)
    return replace(question, patterns=tuple(patterns), type_sources={})


def _check_types(noun: str, wanted: list[str], known: tuple[str, ...] | None) -> None:
    if wanted and known is None:
        raise InputError(
            f"the pattern needs the {noun} type {shown(wanted[0])}, and the graph was read "
            f"without {noun} types; use --{noun}-types, or rootcount.read(source, {noun}_types=...)"
        )
    if lacking := [kind for kind in wanted if kind not in (known or ())]:
        note(
            f"the graph has no {noun} of type {' or '.join(map(shown, lacking))}, so a pattern "
            f"that needs one counts zero; its {noun} types are {_listing(known or ())}"
        )


def _listing(types: tuple[str, ...]) -> str:
    more = f" and {len(types) - _MOST_LISTED:,} more" if len(types) > _MOST_LISTED else ""
    return ", ".join(map(shown, types[:_MOST_LISTED])) + more if types else "none"
