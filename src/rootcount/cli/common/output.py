"""Run a command: read its graphs, call the library, and put the result where the options say.

The result goes to the files of -o. Without any, a terminal gets a summary and a pipe gets CSV.
"""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from time import perf_counter
from typing import TYPE_CHECKING, Any

import rootcount as rc
from rootcount.cli.common import summary
from rootcount.cli.common.job import CountJob, Job, PlotJob
from rootcount.cli.common.messages import showing
from rootcount.cli.common.reading import GraphReading
from rootcount.errors import InputError
from rootcount.graph.graph import Graph
from rootcount.patterns.pattern import Pattern
from rootcount.queries.binding import bind_to_graph
from rootcount.queries.copies import blocks_of_copies
from rootcount.queries.question import Question
from rootcount.queries.request import CountRequest
from rootcount.readers.parsed import Paths
from rootcount.run.options import Consumer, settle
from rootcount.system.memory import Budget
from rootcount.system.notes import counted
from rootcount.write.columns import Columns
from rootcount.write.delimited import PIECE_CELLS, write_delimited
from rootcount.write.endings import MATRIX_ENDINGS, TEXT_ENDINGS, ending_of
from rootcount.write.statistics import for_text
from rootcount.write.table import write_table

if TYPE_CHECKING:
    from rootcount.analysis.result import Result

_MIB = 1 << 20
# The fixed part is PyArrow's code and buffers. Parquet keeps each column's metadata until its end.
_TEXT = Consumer(True, fixed=30 * _MIB, per_cell=24, most_cells=PIECE_CELLS, seconds_per_cell=3e-8)
_BINARY = Consumer(most_cells=1 << 23)
#: The memory and time that writing each format takes, for the memory budget and for dry runs.
_CONSUMERS = {
    **{e: _TEXT._replace(seconds_per_cell=7e-8) if "gz" in e else _TEXT for e in TEXT_ENDINGS},
    ".mtx": _TEXT._replace(streams=False),
    ".npz": _BINARY._replace(fixed=32 * _MIB, seconds_per_cell=1e-8),
    ".parquet": _BINARY._replace(
        streams=True, fixed=30 * _MIB, per_cell=1, per_chunk=2000, seconds_per_cell=1.5e-8
    ),
}


def run_count(
    job: CountJob, sources: list[str], question: Question, what: str = "graphlets"
) -> None:
    """Read the graph, count, and output the result. `what` is the word for induced copies."""
    job.check_outputs(sources)
    ending = ".csv" if job.output is None else ending_of(job.output, MATRIX_ENDINGS)
    consumer = Consumer() if _is_for_terminal(job) else _CONSUMERS[ending]
    consumer = consumer._replace(whole_process=True)
    with job.run_options() as options:
        start, settings = perf_counter(), settle(options)
        graph = job.reading_for(question.directed).read(sources, job.quiet, bool(question.weighted))
        request = CountRequest(bind_to_graph(question, graph), graph, settings)
        job.reading.note_unused(request.question.patterns)
        if job.dry_run:
            spent, estimate = perf_counter() - start, request.estimate(consumer)
            print(replace(estimate, seconds=spent + estimate.seconds))
            return
        if consumer.streams and question.matrix_roots is None:
            with request.stream(consumer) as (heading, blocks, find_bounds):
                bounds = find_bounds() if ending == ".parquet" else {}
                description = heading.description() if ending == ".parquet" else ""
                _write_blocks(job, (block.as_columns() for block in blocks), description, bounds)
            headline = heading.headline()
        else:
            headline = _count_whole(job, request, consumer, sources)
    # The columns have ORCA's names, but its values only with --induced, so mention that flag.
    hint = f" (--induced counts {what} instead)" if question.counting.could_be_induced else ""
    _say_done(job, headline + hint, "counted ")


def _count_whole(job: Job, request: CountRequest, consumer: Consumer, sources: list[str]) -> str:
    """Count into one table or matrix in memory, write or show it, and return its headline."""
    if request.question.matrix_roots is None:
        table = request.table(consumer)
        headline, write = table.headline(), table.write
    else:
        from rootcount.results.connection.matrix import as_table, headline_of

        matrix = request.matrix(consumer)
        headline, write = headline_of(matrix), matrix.write
        if not job.outputs:
            table = as_table(matrix)
    if job.outputs:
        _write_files(job, write)
    elif _is_for_terminal(job):
        summary.show_counts(table, headline, Paths(sources).name if sources[1:] else sources[0])
    else:
        _write_blocks(job, [table.as_columns()])
    return headline


def run_listing(job: Job, source: str, question: Question, limit: int | None) -> None:
    """Run the command `copies`, which writes each block of copies as soon as it is found."""
    job.check_outputs([source])
    graph, total = job.reading_for(question.directed).read(source, job.quiet), 0
    job.reading.note_unused(question.patterns)

    def blocks() -> Iterator[Columns]:
        nonlocal total
        for rows in blocks_of_copies(bind_to_graph(question, graph), graph, limit):
            total += len(rows)
            keys = rows.key_columns()
            keys = list(map(summary.printable_key, keys)) if _is_for_terminal(job) else keys
            yield Columns(rows.key_names(), keys, [])
            sys.stdout.flush()

    _write_blocks(job, blocks())
    kind = "induced " if question.counting.induced else ""
    what = counted(total, f"{kind}copy", f"{kind}copies")
    _say_done(job, f"{what}, as --limit asks" if total == limit else what, "listed ")


def run_analysis(
    job: CountJob,
    sources: Sequence[str],
    function: Callable[..., "Result"],
    arguments: Mapping[str, Any],
    patterns: Sequence[Pattern] = (),
    *,
    read: Callable[[GraphReading], Graph] | None = None,
    others: Sequence[str] = (),
    note_unused: bool = True,
) -> None:
    """Run an analysis command: call `function` with the graphs of `sources` and the `arguments`.

    Directions are read if the `patterns` have arrows. With `note_unused`, a note names any
    directions or types that they do not use. `read` reads all sources as one collection, and not
    as a graph each. `others` are further input files, which the function reads itself.
    """
    from rootcount.analysis.result import parts_of

    if [*sources, *others].count("-") > 1:
        raise InputError("standard input can hold only one of the graphs")
    job.check_outputs([*sources, *others])
    with job.run_options() as options:
        start, reading = perf_counter(), job.reading_for(any(p.directed for p in patterns))
        weighted = bool(arguments.get("weighted"))
        graphs = [read(reading)] if read else reading.read_each(sources, job.quiet, weighted)
        if note_unused:
            reading.note_unused(patterns)
        # --memory limits the whole process, while `memory=` limits only what the call adds.
        limit: Any = options["memory"]
        budget = Budget(limit, whole_process=True)
        if limit:
            budget.require(1, "reading the graphs", "use smaller ones")
            options["memory"] = limit - budget.held
        if job.dry_run:
            spent = perf_counter() - start
            estimate = rc.dry_run(function, *graphs, **arguments, **options)
            memory = budget.held + estimate.memory_bytes
            print(replace(estimate, seconds=spent + estimate.seconds, memory_bytes=memory))
            return
        result = function(*graphs, **arguments, **options)
    table, brief = parts_of(result)
    if _is_for_terminal(job):
        named = zip(sources, graphs, strict=True) if len(graphs) == len(sources) <= 2 else ()
        summary.show_analysis(brief, named, has_plot=isinstance(job, PlotJob))
        return
    if job.outputs:
        _write_files(job, result.write)
    else:
        _write_blocks(job, [for_text(table)])
    _say_done(job, brief.headline)


def _is_for_terminal(job: Job) -> bool:
    return not job.outputs and sys.stdout.isatty()


def _write_blocks(
    job: Job, blocks: Iterable[Columns], description: str = "", bounds: Mapping[int, int] = {}
) -> None:
    """Write blocks of rows as they come: to the file of -o, or as CSV to standard output."""
    if job.output is None:
        write_delimited(blocks, sys.stdout.buffer)
    else:
        write_table(blocks, job.output, description, bounds, raw_labels=job.raw_labels)


def _write_files(job: Job, write: Callable[..., None]) -> None:
    with showing("Writing", not job.quiet):
        for path in job.outputs:
            write(path, raw_labels=job.raw_labels)


def _say_done(job: Job, what: str, verb: str = "") -> None:
    """Print the last message, which says what the result is and which files hold it."""
    sys.stdout.flush()
    job.say(f"wrote {' and '.join(job.outputs)}: {what}" if job.outputs else verb + what)
