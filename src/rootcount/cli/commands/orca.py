"""The command `orca`, which takes ORCA's arguments and input and writes its output."""

import sys
from typing import TYPE_CHECKING, Annotated, BinaryIO, Literal

from typer import Argument

import rootcount as rc
from rootcount.cli.common.exits import limits_as_bad_input
from rootcount.cli.common.job import check_output

if TYPE_CHECKING:
    from rootcount.results.counts import Counts


def orca(
    kind: Annotated[
        Literal["node", "edge"], Argument(metavar="node|edge", help="Which orbits to count.")
    ],
    size: Annotated[
        Literal["4", "5"], Argument(metavar="4|5", help="The most vertices in a graphlet.")
    ],
    source: Annotated[
        str, Argument(metavar="INPUT", help="'n m', then m pairs of vertex numbers from 0.")
    ],
    output: Annotated[str, Argument(metavar="OUTPUT", help="A file, or std for stdout.")],
) -> None:
    """Run in place of ORCA, with its input and output.

    It counts the induced copies of each orbit, and writes a line for each vertex or edge. The
    executable rootcount-orca is the same command.
    """
    from rootcount.cli.commands.orca_input import read_orca
    from rootcount.system.atomic import replacing

    if output != "std":
        check_output(output, source)
    with limits_as_bad_input():
        graph = read_orca(source)
    counts = rc.census(
        graph,
        order=int(size),
        per="vertex" if kind == "node" else "edge",
        induced=True,
        progress=sys.stderr is not None and sys.stderr.isatty(),
    )
    if output == "std":
        # Scripts search for this line, trailing space included, and parse all that follows.
        sys.stdout.buffer.write(b"orbit counts: \n")
        _write(counts, sys.stdout.buffer)
    else:
        with replacing(output) as stream:
            _write(counts, stream)


def _write(counts: "Counts", stream: BinaryIO) -> None:
    from rootcount.write.columns import Columns, pieces
    from rootcount.write.delimited import PIECE_CELLS, lines

    whole = Columns(counts.columns, [], [counts[name] for name in counts.columns])
    for piece in pieces(whole, PIECE_CELLS):
        stream.write(lines(piece.counts, " "))
