"""Makes the flags of reading from `ReadOptions`, and reads the graph for a command."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from inspect import Parameter, Signature
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from rootcount.cli.common.exits import limits_as_bad_input
from rootcount.cli.common.messages import say, showing
from rootcount.errors import InputError
from rootcount.readers.options import KEYWORDS, ReadOptions
from rootcount.system.notes import gathering, note

if TYPE_CHECKING:
    from rootcount.graph.graph import Graph
    from rootcount.patterns.pattern import Pattern
    from rootcount.readers.state import ReadState

_SOURCE = "A graph, a collection, a folder or a quoted glob; - for stdin."
WeightedOption = Annotated[
    Literal["product", "intensity", "probability"] | None,
    Option(help="Sum this value of each copy's weights, in place of 1."),
]
GraphArgument = Annotated[str, Argument(metavar="GRAPH", help=_SOURCE)]
GraphsArgument = Annotated[list[str], Argument(metavar="GRAPH...", help=_SOURCE)]
#: Beyond so many sources, one line tells of them all.
_FEW = 10


def _parameter(name: str, about: Mapping[str, Any]) -> Parameter:
    """The flag for a keyword of `rootcount.read`."""
    flag = "--" + name.replace("_", "-")
    flag += f"/--no-{flag[2:]}" if about.get("negatable") else ""
    option = Option(flag, metavar=about.get("metavar"), help=about["help"])
    kind: Any = Annotated[about["type"] | None, option]
    return Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=kind)


_FLAGS = [_parameter(name, about) for name, about in KEYWORDS.items() if "type" in about]


class GraphReading(ReadOptions):
    """The options of reading, for a command. Typer makes the flags from `__signature__`."""

    __signature__ = Signature(_FLAGS)
    __annotations__ = {flag.name: flag.annotation for flag in _FLAGS}

    def __init__(self, **given: Any) -> None:
        super().__init__(**{name: value for name, value in given.items() if value is not None})

    def read(
        self,
        source: str | Sequence[str],
        quiet: bool = False,
        weighted: bool = False,
        passed_over: Sequence[str] = (),
    ) -> "Graph":
        """Read a graph and say in one line what was read. Several paths are one collection."""
        graph, state = self.read_with_state(source, quiet, weighted, passed_over)
        if not quiet:
            _say_read(graph, state)
        return graph

    def read_each(
        self, sources: Sequence[str], quiet: bool = False, weighted: bool = False
    ) -> list["Graph"]:
        """Read a graph from each source. A note that applies to many is given once."""
        if len(sources) == 1:
            return [self.read(sources[0], quiet, weighted)]
        found = []
        with _reading(sources, quiet) as tick, gathering() as notes:
            for source in sources:
                with notes.about("standard input" if source == "-" else source):
                    found.append(self._read([source], weighted))
                tick(len(found) / len(sources))
        for graph, state in [] if quiet else found[:_FEW]:
            _say_read(graph, state)
        if len(found) > _FEW and not quiet:
            say(f"read {len(found) - _FEW:,} more")
        return [graph for graph, _ in found]

    def note_unused(self, patterns: Sequence["Pattern"]) -> None:
        """Note any directions or types that were asked for but that no pattern uses."""
        for what, given, used in (
            ("directions", self.directed, (p.directed for p in patterns)),
            ("vertex types", self.vertex_types, (p.vertex_types for p in patterns)),
            ("edge types", self.edge_types, (p.edge_types or p.arc_types for p in patterns)),
            ("signs", self.signs, (p.edge_types or p.arc_types for p in patterns)),
        ):
            if given and not any(used):
                note(f"ignored the graph's {what}, since the patterns that are counted have none")

    def read_with_state(
        self,
        source: str | Sequence[str],
        quiet: bool = False,
        weighted: bool = False,
        passed_over: Sequence[str] = (),
    ) -> tuple["Graph", "ReadState"]:
        sources = [source] if isinstance(source, str) else source
        with _reading(sources, quiet) as tick:
            return self._read(sources, weighted, passed_over, tick)

    def _read(
        self,
        sources: Sequence[str],
        weighted: bool,
        passed_over: Sequence[str] = (),
        tick: Callable[[float], None] | None = None,
    ) -> tuple["Graph", "ReadState"]:
        from rootcount.readers.inputs import read_with_state
        from rootcount.readers.parsed import Paths

        if "-" in sources and self.vertex_types == "-":
            raise InputError("standard input can hold the graph or its vertex types, not both")
        if "-" in sources and len(sources) > 1:
            raise InputError("standard input cannot be one of several graphs; save it as a file")
        given: dict[str, Any] = self.keywords() | {
            "weighted": weighted,
            "passed_over": tuple(passed_over),
        }
        source = Paths(sources) if sources[1:] else sources[0]
        return read_with_state(source, ReadOptions(**given), tick)


@contextmanager
def _reading(sources: Sequence[str], quiet: bool) -> Iterator[Callable[[float], None]]:
    # Someone who types the edges must not have a bar drawn over them.
    typed = "-" in sources and sys.stdin is not None and sys.stdin.isatty()
    with limits_as_bad_input(), showing("Reading", not quiet and not typed) as tick:
        yield tick


def _say_read(graph: "Graph", state: "ReadState") -> None:
    from rootcount.graph.graph import size_of

    say(f"read {state.name} ({state.summary}): {size_of(graph)}")
