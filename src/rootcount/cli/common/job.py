"""The groups of options that say how a command reads its graph, runs, and writes its result.

A command takes one of these classes as a parameter, and gets a flag for each field. A field with
`init=False` is no flag of that command.
"""

import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from rootcount.cli.common.messages import say
from rootcount.cli.common.options import output_option
from rootcount.cli.common.reading import GraphReading
from rootcount.cli.common.startup import end_imports
from rootcount.errors import InputError, RootcountWarning
from rootcount.system.atomic import check_not_input, check_writable
from rootcount.write import endings

if TYPE_CHECKING:
    from rootcount.run.options import Options

_WITHOUT = "Without it, a pipe gets CSV and a terminal gets a summary."


@dataclass(frozen=True)
class Job:
    """The options that say how a command reads its graph, and where its result goes."""

    reading: GraphReading
    output: Annotated[str | None, output_option(endings.TEXT_ENDINGS)] = None
    raw_labels: Annotated[
        bool, Option("--raw-labels", help="Put no ' before labels that a spreadsheet would run.")
    ] = False
    quiet: Annotated[bool, Option("--quiet", "-q", help="Show no progress, notes or warnings.")] = (
        False
    )

    def __post_init__(self) -> None:
        if self.quiet:
            warnings.simplefilter("ignore", RootcountWarning)

    @property
    def outputs(self) -> list[str]:
        return [] if self.output is None else [self.output]

    def check_outputs(self, inputs: Sequence[str]) -> None:
        for path in self.outputs:
            check_output(path, *inputs, self.reading.vertex_types)

    def reading_for(self, directed: bool) -> GraphReading:
        """The options of reading, with directions kept if the patterns have arrows."""
        return replace(self.reading, directed=True) if directed else self.reading

    def say(self, message: str) -> None:
        if not self.quiet:
            say(message)

    def say_lettering(self, patterns: str | Mapping[str, str]) -> None:
        """Print the arcs of each pattern given by a name such as 030T, to show its letters."""
        from rootcount.patterns.aliases import lettering

        texts = [patterns] if isinstance(patterns, str) else patterns.values()
        for line in dict.fromkeys(filter(None, map(lettering, texts))):
            self.say(line)


@dataclass(frozen=True)
class CountJob(Job):
    """The options of a counting command: a `Job`, plus threads, memory and long-run settings."""

    output: Annotated[str | None, output_option(endings.TABLE_ENDINGS, _WITHOUT)] = None
    threads: Annotated[
        int | None,
        Option(min=1, metavar="N", help="The threads to use. By default, one for each core."),
    ] = None
    memory: Annotated[
        str | None,
        Option(metavar="8G", help="The most memory to use. By default, most of what is free."),
    ] = None
    dry_run: Annotated[
        bool, Option("--dry-run", help="Only estimate the time, the memory and the output's size.")
    ] = False
    checkpoint: Annotated[
        str | None,
        Option(metavar="DIR", help="Keep finished work in this folder, and resume from it."),
    ] = None
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Count on the Dask cluster at tcp://HOST:PORT.")
    ] = None

    @contextmanager
    def run_options(self) -> Iterator["Options"]:
        """Yield the `options` of the counting functions, with any cluster connected meanwhile."""
        from rootcount.system.memory import parse_size

        memory = None if self.memory is None else parse_size(self.memory)
        end_imports()
        with nullcontext() if self.scheduler is None else _connected(self.scheduler) as client:
            yield {
                "threads": self.threads,
                "progress": not self.quiet,
                "memory": memory,
                "checkpoint": self.checkpoint,
                "client": client,
            }


@dataclass(frozen=True)
class MatrixJob(CountJob):
    output: Annotated[str | None, output_option(endings.MATRIX_ENDINGS, _WITHOUT)] = None


@dataclass(frozen=True)
class TableJob(CountJob):
    """The options of an analysis that writes only a table, and has no dry run."""

    output: Annotated[str | None, output_option(endings.STATISTICS_ENDINGS, _WITHOUT)] = None
    dry_run: bool = field(default=False, init=False)


@dataclass(frozen=True)
class PlotJob(CountJob):
    """The options of an analysis that can write a table and a plot, so that -o may be repeated."""

    output: None = field(default=None, init=False)
    files: Annotated[
        list[str] | None,
        output_option(
            endings.STATISTICS_ENDINGS + endings.PLOT_ENDINGS,
            f"Give it twice for a table and a plot. {_WITHOUT}",
        ),
    ] = None

    @property
    def outputs(self) -> list[str]:
        """The output paths, with the tables first, so that a plot that fails costs no result."""
        return sorted(dict.fromkeys(self.files or ()), key=_is_plot)


def _is_plot(path: str) -> bool:
    return path.lower().endswith(endings.PLOT_ENDINGS)


def _connected(scheduler: str) -> "closing[Any]":
    import logging

    from rootcount.run.cluster.tasks import connect

    # Dask logs tracebacks for failures that it also raises.
    if not os.environ.get("ROOTCOUNT_DEBUG"):
        logging.disable()
    return closing(connect(scheduler))


def check_output(path: str, *inputs: str | None) -> None:
    """Refuse an output that cannot be written or would replace an input, before any counting."""
    from rootcount.readers.sources.folders import is_among

    for name in endings.files_of(path):
        check_writable(name)
        check_not_input(name, filter(None, inputs))
        if any(is_among(name, source) for source in filter(None, inputs)):
            raise InputError(f"cannot write {name}: it is among the inputs; choose another folder")
    if _is_plot(path):
        import rootcount.draw.figures  # noqa: F401 (it fails without Matplotlib)
