"""What all counting commands share: their options, and the steps from a question to a result."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from dataclasses import dataclass, replace
from time import perf_counter
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from rootcount.cli.common.messages import say, showing
from rootcount.cli.common.reading import GraphReading
from rootcount.cli.common.startup import end_imports
from rootcount.errors import InputError, RootcountWarning

if TYPE_CHECKING:
    from rootcount.queries.question import Question
    from rootcount.queries.request import CountRequest
    from rootcount.run.options import Consumer, Options

RawLabelsOption = Annotated[
    bool, Option("--raw-labels", help="Put no ' before labels that a spreadsheet would run.")
]
QuietOption = Annotated[bool, Option("--quiet", "-q", help="Show no progress, notes or warnings.")]


@dataclass(frozen=True)
class CommandJob:
    """How to count, and where the result goes."""

    output: Annotated[
        str | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write a .csv, .tsv, .csv.gz, .tsv.gz, .parquet or .npz file. Without it, a pipe "
            "gets CSV and a terminal gets a summary.",
        ),
    ] = None
    raw_labels: RawLabelsOption = False
    threads: Annotated[
        int | None,
        Option(min=1, metavar="N", help="By default, all the cores that this process may use."),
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
    quiet: QuietOption = False

    def run(
        self, question: "Question", given: str | list[str], reading: GraphReading, hint: str = ""
    ) -> None:
        """Put the answer where it was asked, and say what it is. The `hint` ends that line."""
        from rootcount.queries.binding import fitted
        from rootcount.queries.request import CountRequest
        from rootcount.readers.parsed import Paths
        from rootcount.run.options import settle

        sources = [given] if isinstance(given, str) else given
        source = Paths(sources).name if sources[1:] else sources[0]
        if self.output is not None:
            for name in _files(self.output, question):
                check_output(name, *sources, reading.vertex_types)
        with self.options() as options:
            start, settings = perf_counter(), settle(options)
            reading = replace(reading, directed=True) if question.directed else reading
            graph = reading.read(sources, self.quiet, bool(question.weighted))
            question = fitted(question, graph)
            reading.note_unused(question.patterns)
            request = CountRequest(question, graph, settings)
            if self.dry_run:
                spent = perf_counter() - start
                estimate = request.estimate(self._consumer())
                print(replace(estimate, seconds=spent + estimate.seconds))
                return
            if question.matrix_roots is not None:
                what = self._deliver_matrix(request, source)
            elif self._consumer().streams:
                what = self._stream(request)
            else:
                what = self._deliver(request, source)
        sys.stdout.flush()
        if not self.quiet:
            say(f"{'counted' if self.output is None else f'wrote {self.output}:'} {what}{hint}")

    @contextmanager
    def options(self) -> Iterator["Options"]:
        """The options of the counting functions. A cluster is connected for as long."""
        from rootcount.system.memory import parse_size

        if self.quiet:
            warnings.simplefilter("ignore", RootcountWarning)
        memory = None if self.memory is None else parse_size(self.memory)
        end_imports()
        with self._client() as client:
            yield {
                "threads": self.threads,
                "progress": not self.quiet,
                "memory": memory,
                "checkpoint": self.checkpoint,
                "client": client,
            }

    def _client(self) -> AbstractContextManager[Any]:
        if self.scheduler is None:
            return nullcontext()
        import logging

        from rootcount.run.cluster.tasks import connect

        # Dask logs tracebacks for failures that it also raises.
        if not os.environ.get("ROOTCOUNT_DEBUG"):
            logging.disable()
        return closing(connect(self.scheduler))

    def _consumer(self) -> "Consumer":
        from rootcount.cli.common.consumers import consumer_of
        from rootcount.run.options import Consumer
        from rootcount.write.matrix_market import MATRIX_ENDINGS
        from rootcount.write.table import ending_of

        if self.output is not None:
            consumer = consumer_of(ending_of(self.output, MATRIX_ENDINGS))
        else:
            consumer = Consumer() if sys.stdout.isatty() else consumer_of(".csv")
        return consumer._replace(whole_process=True)

    def _stream(self, request: "CountRequest") -> str:
        """Write a table block by block, and return a line that says what it is."""
        from rootcount.write.delimited import write_delimited
        from rootcount.write.table import ending_of, write_table

        with request.stream(self._consumer()) as stream:
            blocks = (block.plain() for block in stream.blocks)
            if self.output is None:
                write_delimited(blocks, sys.stdout.buffer)
            else:
                bounds = stream.bounds() if ending_of(self.output) == ".parquet" else {}
                description = stream.heading.description()
                write_table(blocks, self.output, description, bounds, raw_labels=self.raw_labels)
        return stream.heading.headline()

    def _deliver(self, request: "CountRequest", source: str) -> str:
        """The same for a table that is written or printed whole."""
        from rootcount.cli.common.summary import show

        table = request.table(self._consumer())
        if self.output is None:
            show(table, table.headline(), source)
        else:
            with showing("Writing", not self.quiet):
                table.write(self.output, raw_labels=self.raw_labels)
        return table.headline()

    def _deliver_matrix(self, request: "CountRequest", source: str) -> str:
        from rootcount.cli.common.summary import matrix_headline, show
        from rootcount.results.connection.matrix import as_table

        matrix = request.matrix(self._consumer())
        if self.output is None:
            show(as_table(matrix), matrix_headline(matrix), source)
        else:
            with showing("Writing", not self.quiet):
                matrix.write(self.output, raw_labels=self.raw_labels)
        return matrix_headline(matrix)


def _files(path: str, question: "Question") -> list[str]:
    """The files that an output path stands for."""
    from rootcount.write.matrix_market import matrix_files
    from rootcount.write.table import ending_of

    if question.matrix_roots is not None:
        return matrix_files(path)
    ending_of(path)
    return [path]


def check_output(path: str, *sources: str | None) -> None:
    """Refuse an output path now, rather than after hours of counting."""
    from rootcount.readers.sources.folders import is_among
    from rootcount.system.atomic import check_not_input, check_writable

    check_writable(path)
    check_not_input(path, filter(None, sources))
    for source in filter(None, sources):
        if is_among(path, source):
            raise InputError(f"cannot write {path}: it is among the inputs; choose another folder")
