"""`rootcount info`: prints a graph's size, and each decision that was made in reading it."""

import json
import warnings
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from rootcount.cli.common.reading import GraphArgument, GraphReading
from rootcount.system.notes import shown
from rootcount.write.text import printable

if TYPE_CHECKING:
    from rootcount.graph.graph import Graph

_FIRST_EDGES = 5
_MOST_LISTED = 10


def info(
    reading: GraphReading,
    graph: GraphArgument,
    as_json: Annotated[bool, Option("--json", help="Print it as JSON.")] = False,
) -> None:
    """Say how a graph is read, and why. Nothing is counted."""
    from rootcount.graph.graph import size_of

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        host, state = reading.read_with_state(graph)
    facts: dict[str, Any] = {
        "source": state.name,
        "format": state.format,
        **_contents(host),
        "layout": {aspect: choice._asdict() for aspect, choice in state.decisions.items()},
        "notes": [str(each.message) for each in caught],
    }
    if as_json:
        print(json.dumps(facts, indent=2, default=str))
        return
    names = host.names or ()
    sections = {
        "Layout": str(state).split("\n"),
        "Graphs": _and_more([shown(name, 200) for name in names[:_MOST_LISTED]], len(names)),
        "Vertex types": _listed(facts["vertex_types"]),
        "Edge types": _listed(facts["edge_types"]),
        "First edges": _first_edges(host),
        "Notes": facts["notes"],
    }
    print(printable(f"{state.name}: {size_of(host)}"))
    for heading, lines in sections.items():
        if lines:
            print(f"\n{heading}", *(f"  {printable(line)}" for line in lines), sep="\n")


def _contents(graph: "Graph") -> dict[str, Any]:
    marks = graph.marks
    arcs = None if marks.typed_arcs is None else marks.typed_arcs[:, 1]
    return {
        "graphs": 1 if graph.parts is None else len(graph.parts) - 1,
        "names": graph.names,
        "vertices": graph.n,
        "edges": graph.m,
        "directed": graph.directed,
        "arcs": int(marks.of_arcs(None).sum()) if graph.directed else None,
        "two_mode": marks.two_mode,
        "vertex_types": _tally(marks.vertex_types, marks.vertex_codes, 1),
        "edge_types": _tally(marks.edge_types, arcs, 1 if graph.directed else 2),
        "first_edges": graph.labels[graph.edges[:_FIRST_EDGES]].tolist(),
    }


def _tally(names: tuple[str, ...] | None, codes: Any, each: int) -> dict[str, int] | None:
    """Count the vertices or edges of each type. Each of them appears `each` times in `codes`."""
    import numpy as np

    if names is None:
        return None
    return dict(
        zip(names, (np.bincount(codes, minlength=len(names)) // each).tolist(), strict=True)
    )


def _listed(tally: dict[str, int] | None) -> list[str]:
    commonest = sorted((tally or {}).items(), key=lambda item: -item[1])
    lines = [f"{shown(name)}: {count:,}" for name, count in commonest[:_MOST_LISTED]]
    return _and_more(lines, len(commonest))


def _and_more(lines: list[str], total: int) -> list[str]:
    return [*lines, f"and {total - len(lines):,} more"] if total > len(lines) else lines


def _first_edges(graph: "Graph") -> list[str]:
    arrows = graph.marks.of_arcs(None)
    lines = []
    for index, (a, b) in enumerate(graph.labels[graph.edges[:_FIRST_EDGES]].tolist()):
        along, against = arrows[2 * index : 2 * index + 2] & graph.directed
        lines.append(f"{shown(a)} {'<' if against else ''}-{'>' if along else ''} {shown(b)}")
    return lines
