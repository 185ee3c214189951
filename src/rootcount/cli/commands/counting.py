"""The commands `census`, `count`, `cycles` and `matrix`.

Each turns its arguments into a `Question`, so that a mistake is refused before the graph is read.
`CommandJob` then reads, counts and writes.
"""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Context, Option

from rootcount.cli.common.groups import given
from rootcount.cli.common.job import CommandJob
from rootcount.cli.common.messages import say
from rootcount.cli.common.reading import GraphArgument, GraphReading, GraphsArgument, WeightedOption
from rootcount.errors import InputError

if TYPE_CHECKING:
    from rootcount.queries.question import Question

PerOption = Annotated[
    Literal["vertex", "edge", "arc", "graph"], Option(help="What a row stands for.")
]
RowsOption = Annotated[str | None, Option(metavar="a,b", help="The roots that index the rows.")]
ColsOption = Annotated[str | None, Option(metavar="c,d", help="The roots that index the columns.")]
InducedOption = Annotated[bool, Option("--induced", help="Count only induced copies (graphlets).")]
TypedOption = Annotated[
    bool, Option("--typed", help="Give the patterns every type of vertex and edge that GRAPH has.")
]
OrderOption = Annotated[
    int | None,
    Option(
        metavar="N",
        help="The most vertices in a pattern: 3 to 7, by default 5. Per edge or arc it goes to 6. "
        "With --directed it is 3 or by default 4, and with --typed 4 or by default 3, but 6 for "
        "the two sides of --two-mode.",
    ),
]
_FORMS = (
    "Walks such as 'a-b-c-a c-d', 'a-b-c a!-c' or 'a:kinase-[inhibits]->b', a name such as "
    "triangle, C7 or 030T, or a column such as o23."
)
PatternArgument = Annotated[str, Argument(metavar="PATTERN", help=_FORMS)]


def _names(text: str | None) -> list[str] | None:
    return None if text is None else text.replace(",", " ").split()


def _directed(context: Context) -> bool | None:
    return given(context, GraphReading).directed or None


def say_lettering(specs: Iterable[str]) -> None:
    """Show which vertex has which letter in each named digraph, since 030T and dg6 differ."""
    from rootcount.patterns.aliases import lettering

    for line in filter(None, map(lettering, dict.fromkeys(specs))):
        say(line)


def _answer(
    context: Context, graph: str | list[str], question: "Question", what: str = "graphlets"
) -> None:
    # The columns have ORCA's names, but its values only with --induced, so mention that flag.
    hint = f" (--induced counts {what} instead)" if question.counting.could_be_induced else ""
    given(context, CommandJob).run(question, graph, given(context, GraphReading), hint)


def census(
    context: Context,
    graphs: GraphsArgument,
    order: OrderOption = None,
    per: PerOption = "vertex",
    induced: InducedOption = False,
    columns: Annotated[
        list[str] | None,
        Option(
            metavar="o3,o14",
            help="Compute only these columns. Repeat the flag for each that is a typed pattern.",
        ),
    ] = None,
    typed: TypedOption = False,
    weighted: WeightedOption = None,
) -> None:
    """Count every connected pattern up to a size.

    `rootcount patterns` lists the columns. They equal ORCA's only with --induced. With --directed,
    the patterns have arrows, and with --typed they have types. With --weighted the order is at most
    5, if induced 4, and with arrows or types 3.
    """
    from rootcount.patterns.counting import Counting
    from rootcount.queries.question import ask_census

    counting, directed = Counting.of(induced, weighted), _directed(context)
    question = ask_census(order, per, counting, columns or None, directed, typed=typed or None)
    _answer(context, graphs, question)


def count(
    context: Context,
    graph: GraphArgument,
    patterns: Annotated[
        list[str],
        Argument(metavar="PATTERN", help=f"{_FORMS} Give several as NAME=PATTERN."),
    ],
    roots: Annotated[
        str | None,
        Option(
            metavar="a,b",
            help="The pattern's vertices to count at. 'each' gives a column for every distinct "
            "place (orbit) in the pattern.",
        ),
    ] = None,
    induced: InducedOption = False,
    weighted: WeightedOption = None,
    homomorphisms: Annotated[
        bool,
        Option("--homomorphisms", help="Count every map that keeps edges, one-to-one or not."),
    ] = False,
) -> None:
    """Count a pattern or several, in all or at their roots.

    One root gives a row per vertex, several a row per non-zero tuple, and none a single row. A
    pattern with an arrow reads the graph as directed, and one with > or ! needs single quotes.
    """
    from rootcount.patterns.counting import Counting
    from rootcount.patterns.named import from_arguments
    from rootcount.queries.question import ask_count

    if patterns[1:] and "=" not in patterns[0] and os.path.isfile(patterns[0]):
        raise InputError(
            f"count takes one source of graphs, and {patterns[0]} is a second file; give their "
            'folder, or a glob in quotes such as "study/*.csv"'
        )
    specs = from_arguments(patterns)
    counting = Counting.of(induced, weighted, homomorphisms)
    question = ask_count(specs, roots if roots == "each" else _names(roots), counting)
    if (question.keys or question.each_orbit) and not given(context, CommandJob).quiet:
        say_lettering([specs] if isinstance(specs, str) else specs.values())
    _answer(context, graph, question)


def cycles(
    context: Context,
    graphs: GraphsArgument,
    max_length: Annotated[int, Option(metavar="N", help="The longest cycle, 3 to 24.")] = 9,
    per: Annotated[
        Literal["graph", "vertex", "edge"], Option(help="What a row stands for.")
    ] = "graph",
    induced: Annotated[bool, Option("--induced", help="Count only cycles without chords.")] = False,
    weighted: WeightedOption = None,
) -> None:
    """Count the cycles of each length, with or without chords.

    With --directed, each arc of a cycle follows the last.
    """
    from rootcount.patterns.counting import Counting
    from rootcount.queries.question import ask_cycles

    question = ask_cycles(max_length, per, Counting.of(induced, weighted), _directed(context))
    _answer(context, graphs, question, "chordless cycles")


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
    weighted: WeightedOption = None,
) -> None:
    """Count one pattern into a sparse connection matrix.

    -o k.mtx writes Matrix Market, with the labels in k.rows.csv and k.cols.csv. Any other output
    is a table of the non-zero entries.
    """
    from rootcount.patterns.counting import Counting
    from rootcount.queries.question import ask_matrix

    if together:
        from rootcount.cli.commands.analysis import matrix_together

        matrix_together(context, graph, pattern, induced, weighted)
        return
    question = ask_matrix(pattern, _names(rows), _names(cols), Counting.of(induced, weighted))
    if question.patterns[0].roots and not given(context, CommandJob).quiet:
        say_lettering([pattern])
    _answer(context, graph, question)
