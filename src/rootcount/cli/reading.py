"""The options of every command that reads a graph."""

import sys
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from rootcount.cli.exits import limits_as_bad_input
from rootcount.cli.messages import say, showing
from rootcount.errors import InputError
from rootcount.readers.formats import FORMATS
from rootcount.system.notes import note

if TYPE_CHECKING:
    from rootcount.graph.graph import Graph
    from rootcount.patterns.pattern import Pattern
    from rootcount.readers.layout import Layout

GraphArgument = Annotated[
    str, Argument(metavar="GRAPH", help="A graph or a collection of graphs; - for stdin.")
]


@dataclass(frozen=True)
class GraphReading:
    """Each field is the keyword of `rootcount.read` that has its name."""

    directed: Annotated[
        bool, Option("--directed", help="Keep directions: a row, or a matrix entry, is an arc.")
    ] = False
    vertex_types: Annotated[
        str | None, Option(metavar="FILE|NAME", help="A table of vertex and type, or an attribute.")
    ] = None
    edge_types: Annotated[
        str | None, Option(metavar="NAME", help="The column or attribute with the edges' types.")
    ] = None
    two_mode: Annotated[
        bool,
        Option("--two-mode", help="The two ends, or rows and columns, are different vertices."),
    ] = False
    repeats: Annotated[
        str | None,
        Option(metavar="count|sum|mean|max", help="How the rows of one pair become one weight."),
    ] = None
    signs: Annotated[
        bool, Option("--signs", help="Give the edges the types + and -, by their weights.")
    ] = False
    absolute: Annotated[bool, Option("--absolute", help="Take the weights without signs.")] = False
    min_weight: Annotated[
        float | None, Option(metavar="X", help="Keep only the edges of at least this weight.")
    ] = None
    density: Annotated[
        str | None,
        Option(metavar="10%", help="Keep the heaviest edges, as a share of all possible ones."),
    ] = None
    weight: Annotated[
        str | None, Option(metavar="NAME", help="The column or attribute with the weights.")
    ] = None
    labels: Annotated[
        str | None, Option(metavar="NAME", help="The vertex attribute that labels the rows.")
    ] = None
    format: Annotated[
        str | None,
        Option(
            "--format",
            metavar="NAME",
            help=f"The format of GRAPH, if it is guessed wrongly: {', '.join(FORMATS)}.",
        ),
    ] = None
    ends: Annotated[
        str | None,
        Option(metavar="A,B", help="The columns with an edge's ends, by name or from 1."),
    ] = None
    header: Annotated[
        bool | None,
        Option("--header/--no-header", help="Whether the first row names the columns."),
    ] = None
    size_line: Annotated[
        bool | None,
        Option("--size-line/--no-size-line", help="Whether the first row is the graph's size."),
    ] = None
    delimiter: Annotated[
        str | None,
        Option(metavar="CHAR", help="What separates columns: a character, tab or space."),
    ] = None
    encoding: Annotated[str | None, Option(metavar="NAME", help="The text encoding of GRAPH.")] = (
        None
    )
    sheet: Annotated[str | None, Option(metavar="NAME", help="The sheet of a workbook.")] = None
    member: Annotated[
        str | None,
        Option(metavar="NAME", help="The file in an archive, or the array in a .mat or .npz."),
    ] = None
    strict: Annotated[
        bool,
        Option("--strict", help="Refuse directions, weights, loops and repeated edges."),
    ] = False

    def read(self, source: str, quiet: bool = False, weighted: bool = False) -> "Graph":
        """The graph, after a line that says what was read."""
        from rootcount.graph.graph import size_of

        graph, layout = self.read_with_layout(source, quiet, weighted)
        if not quiet:
            say(f"read {layout.name} ({layout.summary}): {size_of(graph)}")
        return graph

    def note_unused(self, patterns: Sequence["Pattern"]) -> None:
        """Say which arrows and types were asked for, but play no part in these patterns."""
        for what, given, used in (
            ("directions", self.directed, (p.directed for p in patterns)),
            ("vertex types", self.vertex_types, (p.vertex_types for p in patterns)),
            ("edge types", self.edge_types, (p.edge_types or p.arc_types for p in patterns)),
            ("signs", self.signs, (p.edge_types or p.arc_types for p in patterns)),
        ):
            if given and not any(used):
                note(f"ignored the graph's {what}, since the patterns that are counted have none")

    def read_with_layout(
        self, source: str, quiet: bool = False, weighted: bool = False
    ) -> tuple["Graph", "Layout"]:
        from rootcount.readers.inputs import read_with_layout
        from rootcount.readers.options import ReadOptions

        if source == self.vertex_types == "-":
            raise InputError("standard input can hold the graph or its vertex types, not both")
        options = asdict(self)
        strict = options.pop("strict")
        # Someone who types the edges must not have a bar drawn over them.
        typed = source == "-" and sys.stdin is not None and sys.stdin.isatty()
        with limits_as_bad_input(), showing("Reading", not quiet and not typed):
            return read_with_layout(source, ReadOptions(**options, weighted=weighted), strict)
