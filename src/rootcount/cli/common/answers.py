"""What the analysis commands share: options, and the steps from reading graphs to the output."""

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from time import perf_counter
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from rootcount.cli.common.job import CommandJob, check_output
from rootcount.cli.common.messages import say, showing
from rootcount.cli.common.reading import GraphReading
from rootcount.errors import InputError

if TYPE_CHECKING:
    from rootcount.analysis.result import Result
    from rootcount.graph.graph import Graph
    from rootcount.patterns.pattern import Pattern

_TABLE = "Write a .csv, .tsv or .parquet table"
_OR_ELSE = "Without it, a pipe gets CSV and a terminal gets a summary."
_TableOption = Annotated[
    str | None, Option("--output", "-o", metavar="FILE", help=f"{_TABLE}. {_OR_ELSE}")
]
_PlotOption = Annotated[
    list[str] | None,
    Option(
        "--output",
        "-o",
        metavar="FILE",
        help=f"{_TABLE}, or a .svg, .png or .pdf plot. Give it twice for both. {_OR_ELSE}",
    ),
]
NotInducedOption = Annotated[
    bool, Option("--not-induced", help="Count all copies, as census does, not only induced ones.")
]


# A field that is not in `__init__` is no option of the command.
@dataclass(frozen=True)
class Plotting(CommandJob):
    """For a result that has a plot beside its table."""

    output: None = field(default=None, init=False)
    outputs: _PlotOption = None


@dataclass(frozen=True)
class Sampling(Plotting):
    checkpoint: None = field(default=None, init=False)


@dataclass(frozen=True)
class Comparing(Plotting):
    dry_run: bool = field(default=False, init=False)


@dataclass(frozen=True)
class Matching(CommandJob):
    output: _TableOption = None
    dry_run: bool = field(default=False, init=False)


def deliver(
    job: CommandJob,
    reading: GraphReading,
    sources: Sequence[str],
    function: Callable[..., "Result"],
    arguments: Mapping[str, Any] = {},
    directed: bool = False,
    patterns: Sequence["Pattern"] | None = (),
    read: Callable[[GraphReading], "Graph"] | None = None,
    others: Sequence[str] = (),
) -> None:
    """Call `function` with the graphs of `sources`, and put its result where it was asked.

    A note tells of any arrows or types that the `patterns` ignore. With None, there is no note.
    With `read`, the sources are the one collection that it gives. `others` are the inputs that
    the function reads itself.
    """
    from rootcount.analysis.result import parts_of
    from rootcount.system.memory import Budget

    if [*sources, *others].count("-") > 1:
        raise InputError("standard input can hold only one of the graphs")
    outputs = _outputs(job)
    for name in (name for path in outputs for name in _files(job, path)):
        check_output(name, *sources, *others, reading.vertex_types)
    with job.options() as options:
        start, reading = perf_counter(), replace(reading, directed=True) if directed else reading
        weighted = bool(arguments.get("weighted"))
        graphs = [read(reading)] if read else reading.read_each(sources, job.quiet, weighted)
        if patterns is not None:
            reading.note_unused(patterns)
        # The command's limit is for the whole process, and a function's for its own work.
        limit: Any = options["memory"]
        budget = Budget(limit, whole_process=True)
        if limit:
            budget.require(1, "reading the graphs", "use smaller ones")
            options["memory"] = limit - budget.held
        if job.dry_run:
            from rootcount.analysis.dry_run import dry_run

            spent, found = (
                perf_counter() - start,
                dry_run(function, *graphs, **arguments, **options),
            )
            memory = budget.held + found.memory_bytes
            print(replace(found, seconds=spent + found.seconds, memory_bytes=memory))
            return
        result = function(*graphs, **arguments, **options)
    if outputs:
        with showing("Writing", not job.quiet):
            for path in outputs:
                result.write(path, raw_labels=job.raw_labels)
    elif sys.stdout.isatty():
        _show(result, sources, graphs, drawable=isinstance(job, Plotting))
        return
    else:
        from rootcount.write.delimited import write_delimited
        from rootcount.write.statistics import for_text

        write_delimited([for_text(parts_of(result)[0])], sys.stdout.buffer)
    sys.stdout.flush()
    if not job.quiet:
        headline = parts_of(result)[1].headline
        say(f"wrote {' and '.join(outputs)}: {headline}" if outputs else headline)


def _outputs(job: CommandJob) -> list[str]:
    """The tables come first, so that a plot that fails costs no result."""
    from rootcount.analysis.result import PLOT_ENDINGS

    if isinstance(job, Plotting):
        paths = dict.fromkeys(job.outputs or ())
        return sorted(paths, key=lambda path: path.lower().endswith(PLOT_ENDINGS))
    return [] if job.output is None else [job.output]


def _files(job: CommandJob, path: str) -> list[str]:
    """The files that an output path stands for. A plot that cannot be drawn is refused now."""
    from rootcount.analysis.result import PLOT_ENDINGS
    from rootcount.write.matrix_market import matrix_files
    from rootcount.write.statistics import STATISTICS_ENDINGS
    from rootcount.write.table import ending_of

    if type(job) is CommandJob:
        return matrix_files(path)
    endings = STATISTICS_ENDINGS + (() if isinstance(job, Matching) else PLOT_ENDINGS)
    if ending_of(path, endings) in PLOT_ENDINGS:
        import rootcount.draw.figures  # noqa: F401
    return [path]


def _show(
    result: "Result", sources: Sequence[str], graphs: Sequence["Graph"], drawable: bool
) -> None:
    from rich.console import Console

    from rootcount.analysis.result import parts_of
    from rootcount.graph.graph import size_of
    from rootcount.readers.sources.files import display_name
    from rootcount.write.text import printable

    # No markup, emoji or highlighting: labels are the user's text.
    console = Console(markup=False, emoji=False, highlight=False, soft_wrap=True)
    summary = parts_of(result)[1]
    heading, *body = summary.lines(console.width)
    for source, graph in (
        zip(sources, graphs, strict=True) if len(graphs) == len(sources) <= 2 else ()
    ):
        console.print(f"{printable(display_name(source))}: {size_of(graph)}", style="bold")
    console.print(summary.headline, end="\n\n")
    console.print(heading, style="bold")
    console.print("\n".join([*body, "", *summary.remarks]))
    plot = " For a plot, add -o plot.svg." if drawable else ""
    console.print(f"For the whole table, add -o table.csv.{plot}", style="dim")
