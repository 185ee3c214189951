"""The commands that count or list copies: `census`, `count`, `cycles`, `matrix` and `copies`.

Each turns its arguments into a `Question` first, so that a mistake is refused before any reading.
"""

import os
from typing import Annotated, Literal

from typer import Argument, Option

import rootcount as rc
from rootcount.cli.common import options
from rootcount.cli.common.job import CountJob, Job, MatrixJob
from rootcount.cli.common.reading import GraphArgument, GraphsArgument, WeightedOption
from rootcount.errors import InputError


def census(
    job: CountJob,
    graphs: GraphsArgument,
    order: options.OrderOption = None,
    per: options.PerOption = "vertex",
    induced: options.InducedOption = False,
    columns: Annotated[
        list[str] | None,
        Option(
            metavar="o3,o14",
            help="Compute only these columns. Repeat the flag for each that is a typed pattern.",
        ),
    ] = None,
    typed: options.TypedOption = False,
    weighted: WeightedOption = None,
) -> None:
    """Count every connected pattern up to a size.

    The result has a column for each pattern, and `rootcount patterns` lists them. The counts equal
    ORCA's only with --induced. With --directed the patterns have arrows, and with --typed they have
    types. With --weighted the order is at most 5: at most 4 if induced, and 3 with arrows or types.
    """
    from rootcount.cli.common.output import run_count
    from rootcount.patterns.counting import Counting
    from rootcount.queries.question import ask_census

    counting, directed = Counting.of(induced, weighted), job.reading.directed or None
    question = ask_census(order, per, counting, columns or None, directed, typed=typed or None)
    run_count(job, graphs, question)


def count(
    job: CountJob,
    graph: GraphArgument,
    patterns: Annotated[
        list[str],
        Argument(metavar="PATTERN...", help=f"{options.PATTERN_FORMS} Name several: NAME=PATTERN."),
    ],
    roots: Annotated[
        str | None,
        Option(
            metavar="a,b",
            help="The pattern's vertices to count at. 'each' gives a column for every distinct "
            "place (orbit) in the pattern.",
        ),
    ] = None,
    induced: options.InducedOption = False,
    weighted: WeightedOption = None,
    homomorphisms: Annotated[
        bool,
        Option("--homomorphisms", help="Count every map that keeps edges, one-to-one or not."),
    ] = False,
) -> None:
    """Count your own patterns, in all or at their roots.

    Without roots, the result is one row of totals. One root gives a row for each vertex, and
    several give a row for each tuple of vertices that has a copy. A pattern with an arrow reads the
    graph as directed. In a shell, a pattern with > or ! needs single quotes.
    """
    from rootcount.cli.common.output import run_count
    from rootcount.patterns.counting import Counting
    from rootcount.patterns.named import from_arguments
    from rootcount.queries.question import ask_count

    if patterns[1:] and "=" not in patterns[0] and os.path.isfile(patterns[0]):
        raise InputError(
            f"count takes one source of graphs, and {patterns[0]} is a second file; give their "
            'folder, or a glob in quotes such as "study/*.csv"'
        )
    specs = from_arguments(patterns)
    question = ask_count(specs, roots, Counting.of(induced, weighted, homomorphisms))
    if question.keys or question.each_orbit:
        job.say_lettering(specs)
    run_count(job, [graph], question)


def cycles(
    job: CountJob,
    graphs: GraphsArgument,
    max_length: Annotated[int, Option(metavar="N", help="The longest cycle, 3 to 24.")] = 9,
    per: Annotated[
        Literal["graph", "vertex", "edge"], Option(help="What a row stands for.")
    ] = "graph",
    induced: Annotated[bool, Option("--induced", help="Count only cycles without chords.")] = False,
    weighted: WeightedOption = None,
) -> None:
    """Count the cycles of each length.

    The result has a column for each length. With --directed, a cycle must follow the arcs.
    """
    from rootcount.cli.common.output import run_count
    from rootcount.patterns.counting import Counting
    from rootcount.queries.question import ask_cycles

    question = ask_cycles(max_length, per, Counting.of(induced, weighted), job.reading.directed)
    run_count(job, graphs, question, "chordless cycles")


def matrix(
    job: MatrixJob,
    graph: GraphArgument,
    pattern: options.PatternArgument,
    rows: options.RowsOption = None,
    cols: options.ColsOption = None,
    induced: options.InducedOption = False,
    together: Annotated[
        bool,
        Option("--together", help="For each two vertices, count the copies that hold both."),
    ] = False,
    weighted: WeightedOption = None,
) -> None:
    """Count one pattern into a sparse connection matrix.

    With --rows a --cols b, the entry (u, v) counts the copies that have a at u and b at v. With -o
    k.mtx, the matrix is written as Matrix Market, and its labels to k.rows.csv and k.cols.csv. Any
    other output is a table of the non-zero entries.
    """
    from rootcount.cli.common.output import run_analysis, run_count
    from rootcount.patterns.counting import Counting
    from rootcount.queries.question import ask_matrix

    if together:
        from rootcount.analysis.motif_matrix import ask_together

        if rows is not None or cols is not None:
            raise InputError("--together has vertices as rows and columns, so it takes no roots")
        question = ask_together(pattern, induced, weighted)
        arguments = {"pattern": pattern, "induced": induced, "weighted": weighted}
        run_analysis(job, [graph], rc.motif_matrix, arguments, question.patterns)
        return
    question = ask_matrix(pattern, rows, cols, Counting.of(induced, weighted))
    if question.patterns[0].roots:
        job.say_lettering(pattern)
    run_count(job, [graph], question)


def copies(
    job: Job,
    graph: GraphArgument,
    pattern: options.PatternArgument,
    induced: options.InducedOption = False,
    limit: Annotated[
        int | None, Option(min=0, metavar="N", help="Stop after this many copies.")
    ] = None,
) -> None:
    """List each copy of a pattern once.

    The result is CSV, with a row for each copy and a column for each of the pattern's vertices.
    Rows are written as they are found, in no stated order.
    """
    from rootcount.cli.common.output import run_listing
    from rootcount.queries.copies import ask_copies

    question = ask_copies(pattern, induced, limit)
    job.say_lettering(pattern)
    run_listing(job, graph, question, limit)
