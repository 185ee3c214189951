"""Convert a NetworkX graph to a `Pattern`, with types taken from its attributes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from rootcount.errors import InputError
from rootcount.patterns.pattern import MAX_ORDER, Pattern, too_large
from rootcount.system.notes import note, shown
from rootcount.system.values import as_text

#: Attributes that are not meant as types. NetworkX's own generators set most of them.
_NO_TYPES = {"weight", "pos", "bipartite", "subset"}


def is_networkx(spec: object) -> bool:
    return hasattr(spec, "nodes") and hasattr(spec, "is_directed")


def from_networkx(
    graph: Any, vertex_attribute: str | None = None, edge_attribute: str | None = None
) -> Pattern:
    """Convert a NetworkX graph to a pattern. A vertex or edge without the attribute is untyped.

    >>> import networkx as nx
    >>> from_networkx(nx.DiGraph([("x", "y", {"sign": "+"}), ("y", "z")]), None, "sign")
    <Pattern x-[+]->y->z>
    """
    if len(graph.nodes) > MAX_ORDER:
        raise too_large(f"the pattern has {len(graph.nodes)} vertices")
    number = {vertex: i for i, vertex in enumerate(graph.nodes)}
    links = [
        (number[u], number[v], _type(data, edge_attribute)) for u, v, data in graph.edges(data=True)
    ]
    pairs = tuple((u, v) for u, v, _ in links)
    typed = tuple((u, v, kind) for u, v, kind in links if kind is not None)
    directed = graph.is_directed()
    return Pattern(
        len(number),
        pairs,
        vertices=tuple(map(str, number)),
        arcs=pairs if directed else (),
        vertex_types=tuple(_type(data, vertex_attribute) for _, data in graph.nodes(data=True)),
        edge_types=() if directed else typed,
        arc_types=typed if directed else (),
    )


def with_types(
    pattern: Pattern, graph: Any, vertex_attribute: str | None, edge_attribute: str | None
) -> Pattern:
    """Add types to a pattern made from the NetworkX `graph`, read from the named attributes."""
    require_simple(graph, edge_attribute)
    typed = from_networkx(graph, vertex_attribute, edge_attribute)
    typed = replace(typed, roots=pattern.roots, per_edge=pattern.per_edge)
    taken = {"vertex": typed.vertex_types, "edge": typed.edge_types + typed.arc_types}
    for noun, names in possible_types(graph).items():
        if names and not taken[noun]:
            note(
                f"ignored the pattern's {noun} attribute {', '.join(map(shown, names))}; for "
                f"types to count, use rootcount.read(source, {noun}_types={shown(names[0])})"
            )
    return typed


def require_simple(graph: Any, edge_attribute: str | None = None) -> None:
    """Refuse a pattern with parallel edges, which would merge, unless their types differ."""
    for u, v in graph.edges() if graph.is_multigraph() else ():
        kinds = [_type(data, edge_attribute) for data in graph[u][v].values()]
        if len(kinds) > max(len(set(kinds) - {None}), 1):
            noun = "arcs" if graph.is_directed() else "edges"
            raise InputError(
                f"the pattern has {len(kinds)} parallel {noun} at {shown(u)} and {shown(v)}, which "
                "would count as one; keep one of them, or give each its own type and read the "
                "graph with edge_types="
            )


def possible_types(graph: Any) -> dict[str, list[str]]:
    """The names of a NetworkX graph's vertex and edge attributes that may hold types."""
    records = {"vertex": graph.nodes(data=True), "edge": graph.edges(data=True)}
    return {
        noun: sorted(
            {str(name) for *_, data in rows for name in data if _type(data, name)} - _NO_TYPES
        )
        for noun, rows in records.items()
    }


def _type(data: Mapping[Any, Any], attribute: str | None) -> str | None:
    return as_text(data.get(attribute)) or None
