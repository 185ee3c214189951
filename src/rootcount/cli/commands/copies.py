"""The command that lists the copies of a pattern."""

import sys
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

from typer import Context, Option

from rootcount.cli.commands.counting import InducedOption, PatternArgument, say_lettering
from rootcount.cli.common.groups import given
from rootcount.cli.common.job import QuietOption, RawLabelsOption, check_output
from rootcount.cli.common.messages import say
from rootcount.cli.common.reading import GraphArgument, GraphReading
from rootcount.errors import RootcountWarning
from rootcount.write.text import printable

if TYPE_CHECKING:
    from rootcount.write.columns import Columns, Key

_ENDINGS = (".csv", ".tsv", ".csv.gz", ".tsv.gz")


def _printable(key: "Key") -> "Key":
    import numpy as np

    labels = [printable(str(label)) for label in key.labels[key.at]]
    return key._replace(labels=np.array(labels, object), at=np.arange(len(labels)))


def copies(
    context: Context,
    graph: GraphArgument,
    pattern: PatternArgument,
    induced: InducedOption = False,
    limit: Annotated[int | None, Option(metavar="N", help="Stop after this many.")] = None,
    output: Annotated[
        str | None,
        Option("--output", "-o", metavar="FILE", help="Write a .csv or .tsv file, or its .gz."),
    ] = None,
    raw_labels: RawLabelsOption = False,
    quiet: QuietOption = False,
) -> None:
    """List each copy of a pattern once, as CSV with a column for each of its vertices.

    Rows are written as they are found, in no stated order.
    """
    from rootcount.queries.binding import fitted
    from rootcount.queries.copies import ask_copies, blocks_of_copies
    from rootcount.system.notes import counted
    from rootcount.write.columns import Columns
    from rootcount.write.delimited import write_delimited
    from rootcount.write.table import ending_of, write_table

    question, reading = ask_copies(pattern, induced, limit), given(context, GraphReading)
    if output is not None:
        ending_of(output, _ENDINGS)
        check_output(output, graph, reading.vertex_types)
    if quiet:
        warnings.simplefilter("ignore", RootcountWarning)
    else:
        say_lettering([pattern])
    host = (replace(reading, directed=True) if question.directed else reading).read(graph, quiet)
    reading.note_unused(question.patterns)
    total, on_terminal = 0, output is None and sys.stdout.isatty()

    def blocks() -> Iterator["Columns"]:
        nonlocal total
        for rows in blocks_of_copies(fitted(question, host), host, limit):
            total += len(rows)
            keys = rows.key_columns()
            yield Columns(
                rows.key_names(), list(map(_printable, keys)) if on_terminal else keys, []
            )
            sys.stdout.flush()

    if output is None:
        write_delimited(blocks(), sys.stdout.buffer)
    else:
        write_table(blocks(), output, "", {}, raw_labels=raw_labels)
    if not quiet:
        kind = "induced " if induced else ""
        what = counted(total, f"{kind}copy", f"{kind}copies")
        done = "listed" if output is None else f"wrote {output}:"
        say(f"{done} {what}{', as --limit asks' if total == limit else ''}")
