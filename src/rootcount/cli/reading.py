"""The options of every command that reads a graph."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Option

from rootcount.cli.exits import limits_as_bad_input
from rootcount.cli.messages import say, showing
from rootcount.errors import InputError
from rootcount.readers.formats import FORMATS
from rootcount.system.notes import gathering, note

if TYPE_CHECKING:
    from rootcount.graph.graph import Graph
    from rootcount.patterns.pattern import Pattern
    from rootcount.readers.layout import Layout

_SOURCE = "A graph, a collection, a folder or a quoted glob; - for stdin."
WeightedOption = Annotated[
    Literal["product", "intensity", "probability"] | None,
    Option(help="Sum this value of each copy's weights, in place of 1."),
]
GraphArgument = Annotated[str, Argument(metavar="GRAPH", help=_SOURCE)]
GraphsArgument = Annotated[list[str], Argument(metavar="GRAPH...", help=_SOURCE)]
#: Beyond so many sources, one line tells of them all.
_FEW = 10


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
    window: Annotated[
        str | None,
        Option(
            metavar="7d", help="Cut edges with times into a graph for each span of this length."
        ),
    ] = None
    time: Annotated[
        str | None, Option(metavar="COLUMN", help="The column with the times, for --window.")
    ] = None
    ignore_case: Annotated[
        bool, Option("--ignore-case", help="Labels that differ only in case are one vertex.")
    ] = False
    vertices: Annotated[
        str | None,
        Option(metavar="all|own", help="Whether each graph of a collection gets all their labels."),
    ] = None
    ego: Annotated[
        int | None, Option(metavar="R", help="Make a graph of all within R steps of each vertex.")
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
        Option(
            metavar="NAME",
            help="The file in an archive, a glob for many, or the array in a .mat or .npz.",
        ),
    ] = None
    strict: Annotated[
        bool,
        Option("--strict", help="Refuse directions, weights, loops and repeated edges."),
    ] = False

    def read(
        self,
        source: str | Sequence[str],
        quiet: bool = False,
        weighted: bool = False,
        passed_over: Sequence[str] = (),
    ) -> "Graph":
        """The graph, after a line that says what was read. Several paths are one collection."""
        graph, layout = self.read_with_layout(source, quiet, weighted, passed_over)
        if not quiet:
            _say_read(graph, layout)
        return graph

    def read_each(
        self, sources: Sequence[str], quiet: bool = False, weighted: bool = False
    ) -> list["Graph"]:
        """A graph for each source. A note that applies to many is given once."""
        if len(sources) == 1:
            return [self.read(sources[0], quiet, weighted)]
        found = []
        with _reading(sources, quiet) as tick, gathering() as notes:
            for source in sources:
                with notes.about("standard input" if source == "-" else source):
                    found.append(self._read([source], weighted))
                tick(len(found) / len(sources))
        for graph, layout in [] if quiet else found[:_FEW]:
            _say_read(graph, layout)
        if len(found) > _FEW and not quiet:
            say(f"read {len(found) - _FEW:,} more")
        return [graph for graph, _ in found]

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
        self,
        source: str | Sequence[str],
        quiet: bool = False,
        weighted: bool = False,
        passed_over: Sequence[str] = (),
    ) -> tuple["Graph", "Layout"]:
        sources = [source] if isinstance(source, str) else source
        with _reading(sources, quiet) as tick:
            return self._read(sources, weighted, passed_over, tick)

    def _read(
        self,
        sources: Sequence[str],
        weighted: bool,
        passed_over: Sequence[str] = (),
        tick: Callable[[float], None] | None = None,
    ) -> tuple["Graph", "Layout"]:
        from rootcount.readers.found import Paths
        from rootcount.readers.inputs import read_with_layout
        from rootcount.readers.options import ReadOptions

        if "-" in sources and self.vertex_types == "-":
            raise InputError("standard input can hold the graph or its vertex types, not both")
        if "-" in sources and len(sources) > 1:
            raise InputError("standard input cannot be one of several graphs; save it as a file")
        given = asdict(self)
        strict = given.pop("strict")
        options = ReadOptions(**given, weighted=weighted, passed_over=tuple(passed_over))
        return read_with_layout(
            Paths(sources) if sources[1:] else sources[0], options, strict, tick
        )


@contextmanager
def _reading(sources: Sequence[str], quiet: bool) -> Iterator[Callable[[float], None]]:
    # Someone who types the edges must not have a bar drawn over them.
    typed = "-" in sources and sys.stdin is not None and sys.stdin.isatty()
    with limits_as_bad_input(), showing("Reading", not quiet and not typed) as tick:
        yield tick


def _say_read(graph: "Graph", layout: "Layout") -> None:
    from rootcount.graph.graph import size_of

    say(f"read {layout.name} ({layout.summary}): {size_of(graph)}")
