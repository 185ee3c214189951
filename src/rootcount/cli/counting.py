"""The commands that count in a graph."""

from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Context, Option

from rootcount.cli.analysis import matrix_together
from rootcount.cli.groups import given
from rootcount.cli.job import CommandJob
from rootcount.cli.reading import GraphArgument, GraphReading

if TYPE_CHECKING:
    from rootcount.queries.question import Question

PerOption = Annotated[
    Literal["vertex", "edge", "arc", "graph"], Option(help="What a row stands for.")
]
RowsOption = Annotated[str | None, Option(metavar="a,b", help="The roots that index the rows.")]
ColsOption = Annotated[str | None, Option(metavar="c,d", help="The roots that index the columns.")]
InducedOption = Annotated[bool, Option("--induced", help="Count only induced copies (graphlets).")]
_FORMS = (
    "Walks such as 'a-b-c-a c-d' or 'a:kinase-[inhibits]->b', a name such as triangle, C7 or 030T, "
    "or a column such as o23."
)
PatternArgument = Annotated[str, Argument(metavar="PATTERN", help=_FORMS)]


def _names(text: str | None) -> list[str] | None:
    return None if text is None else text.replace(",", " ").split()


def _directed(context: Context) -> bool | None:
    return given(context, GraphReading).directed or None


def _answer(context: Context, graph: str, question: "Question", what: str = "graphlets") -> None:
    # Point to the choice: columns with ORCA's names invite a mix-up.
    hint = f" (--induced counts {what} instead)" * (not question.induced)
    given(context, CommandJob).run(question, graph, given(context, GraphReading), hint)


def census(
    context: Context,
    graph: GraphArgument,
    order: Annotated[
        int | None,
        Option(
            metavar="N",
            help="The most vertices in a pattern: 3 to 7, per edge or arc to 6, and with "
            "--directed to 4. By default 5, with --directed 4, or what --columns needs.",
        ),
    ] = None,
    per: PerOption = "vertex",
    induced: InducedOption = False,
    columns: Annotated[
        str | None, Option(metavar="o3,o14", help="Compute only these columns.")
    ] = None,
) -> None:
    """Count every connected pattern up to a size.

    `rootcount patterns` lists the columns. They equal ORCA's only with --induced. With --directed,
    the patterns have arrows.
    """
    from rootcount.queries.question import ask_census

    _answer(context, graph, ask_census(order, per, induced, _names(columns), _directed(context)))


def count(
    context: Context,
    graph: GraphArgument,
    patterns: Annotated[
        list[str],
        Argument(metavar="PATTERN", help=f"{_FORMS} Give several as NAME=PATTERN."),
    ],
    roots: Annotated[
        str | None, Option(metavar="a,b", help="The pattern's vertices to count at.")
    ] = None,
    induced: InducedOption = False,
) -> None:
    """Count a pattern or several, in all or at their roots.

    One root gives a row per vertex, several a row per non-zero tuple, and none a single row. A
    pattern with an arrow reads the graph as directed, and needs quotes in a shell.
    """
    from rootcount.patterns.named import from_arguments
    from rootcount.queries.question import ask_count

    _answer(context, graph, ask_count(from_arguments(patterns), _names(roots), induced))


def cycles(
    context: Context,
    graph: GraphArgument,
    max_length: Annotated[int, Option(metavar="N", help="The longest cycle, 3 to 24.")] = 9,
    per: Annotated[
        Literal["graph", "vertex", "edge"], Option(help="What a row stands for.")
    ] = "graph",
    induced: Annotated[bool, Option("--induced", help="Count only cycles without chords.")] = False,
) -> None:
    """Count the cycles of each length, with or without chords.

    With --directed, each arc of a cycle follows the last.
    """
    from rootcount.queries.question import ask_cycles

    question = ask_cycles(max_length, per, induced, _directed(context))
    _answer(context, graph, question, "chordless cycles")


def matrix(
    context: Context,
    graph: GraphArgument,
    pattern: PatternArgument,
    rows: RowsOption = None,
    cols: ColsOption = None,
    induced: InducedOption = False,
    together: Annotated[
        bool,
        Option("--together", help="For each two vertices, count the copies that hold both."),
    ] = False,
) -> None:
    """Count one pattern into a sparse connection matrix.

    -o k.mtx writes Matrix Market, with the labels in k.rows.csv and k.cols.csv. Any other output
    is a table of the non-zero entries.
    """
    from rootcount.queries.question import ask_matrix

    if together:
        matrix_together(context, graph, pattern, induced)
    else:
        _answer(context, graph, ask_matrix(pattern, _names(rows), _names(cols), induced))
