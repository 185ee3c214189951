"""The command `patterns`, which lists or draws the columns of a census."""

import csv
import json
import sys
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from rootcount.cli.common.job import check_output
from rootcount.cli.common.messages import say, showing
from rootcount.cli.common.options import OrderOption, PerOption, TypedOption, output_option
from rootcount.cli.common.reading import GraphReading
from rootcount.errors import InputError
from rootcount.write.endings import PLOT_ENDINGS
from rootcount.write.text import aligned, printable

if TYPE_CHECKING:
    from rootcount.patterns.pattern import Pattern
    from rootcount.patterns.typed import Palette

_ALIASES = ("triad", "igraph", "mfinder")


def patterns(
    reading: GraphReading,
    graph: Annotated[
        str | None, Argument(metavar="GRAPH", help="With --typed, the graph that has the types.")
    ] = None,
    order: OrderOption = None,
    per: PerOption = "vertex",
    typed: TypedOption = False,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
    output: Annotated[str | None, output_option(PLOT_ENDINGS, "It shows each pattern.")] = None,
) -> None:
    """List or draw the columns of a census.

    With --directed, each also has its triad, igraph and mfinder names. With --typed and no GRAPH,
    give the types themselves, as in --vertex-types gene,protein or --edge-types +,- or --two-mode.
    """
    from rootcount.patterns.counting import PLAIN
    from rootcount.queries.binding import bind_to_graph, with_palette
    from rootcount.queries.question import ask_census

    if output is not None:
        check_output(output, graph, reading.vertex_types)
    typed = any((typed, reading.vertex_types, reading.edge_types, reading.signs, reading.two_mode))
    question = ask_census(order, per, PLAIN, None, reading.directed, typed=typed)
    if typed and graph is not None:
        question = bind_to_graph(question, reading.read(graph))
    elif typed:
        question = with_palette(question, _listed_types(reading))
    elif graph is not None:
        raise InputError("only the typed census depends on a graph; add --typed, or drop GRAPH")
    found = question.patterns
    if output is not None:
        from rootcount.draw.sheet import write_atlas
        from rootcount.patterns.pattern import picture

        with showing("Drawing", True):
            write_atlas([picture(p)._replace(remarks=_remarks(p)) for p in found], output)
    if as_json:
        print("[", ",\n".join(json.dumps(_record(pattern)) for pattern in found), "]", sep="\n")
    elif output is None:
        _print_table(found, _ALIASES if reading.directed and not typed else ())


def _listed_types(reading: GraphReading) -> "Palette":
    """The types listed in --vertex-types and --edge-types, or implied by --signs or --two-mode."""
    from rootcount.patterns.catalogue import SIDES
    from rootcount.patterns.typed import Palette

    def split(text: str | None) -> frozenset[str]:
        return frozenset(kind.strip() for row in csv.reader([text or ""]) for kind in row) - {""}

    on_edges = frozenset("+-") if reading.signs else split(reading.edge_types)
    if not (reading.two_mode or reading.vertex_types or on_edges):
        raise InputError("--typed needs a GRAPH, or types as in --vertex-types gene,protein")
    if not reading.two_mode:
        return Palette(split(reading.vertex_types), on_edges, bool(reading.directed))
    if reading.vertex_types:
        raise InputError("give the GRAPH, which alone tells what types each of its two sides has")
    sides = frozenset(SIDES[:1]), frozenset(SIDES[1:])
    return Palette(frozenset(SIDES), on_edges, bool(reading.directed), sides)


def _print_table(found: tuple["Pattern", ...], others: tuple[str, ...]) -> None:
    from rootcount.patterns.aliases import as_triad
    from rootcount.patterns.names import TRIADS, triad

    grid = [["name", "order", "roots", "pattern", *others]]
    for p in found:
        roots, known = ",".join(p.vertices[r] for r in p.roots), _aliases(p)
        grid.append([p.name, str(p.order), roots, str(p)])
        grid[-1] += [str(known.get(other, "")) for other in others]
    if sys.stdout.isatty():
        if others:
            lettered = ["in the triad's letters", *map(as_triad, found)]
            grid = [[*row, text] for row, text in zip(grid, lettered, strict=True)]
        print(*aligned([list(map(printable, row)) for row in grid], left=len(grid[0])), sep="\n")
        return
    csv.writer(sys.stdout, lineterminator="\n").writerows(grid)
    if others:
        lettered = [f"{name} is {triad(name)}" for name in TRIADS]
        say(f"a triad has other letters than its column: {', '.join(lettered)}")


def _aliases(pattern: "Pattern") -> dict[str, int | str]:
    """The names that other programs give to a directed pattern, ignoring its root."""
    from rootcount.patterns.aliases import aliases

    return aliases(replace(pattern, roots=())) if pattern.directed else {}


def _remarks(pattern: "Pattern") -> tuple[str, ...]:
    from rootcount.patterns.aliases import as_triad

    known = _aliases(pattern)
    remarks = [f"{other} {name}" for other, name in known.items()]
    if pattern.roots and "triad" in known:
        remarks[0] += f" at {as_triad(pattern)[-1]}"
    return tuple(remarks)


def _record(p: "Pattern") -> dict[str, Any]:
    from rootcount.patterns.pattern import stored_marks

    links = {} if p.directed else {"edges": p.edges}
    others = {} if p.roots else _aliases(p)
    return {
        "name": p.name,
        "order": p.order,
        **links,
        **stored_marks(p),
        "roots": p.roots,
        **others,
    }
