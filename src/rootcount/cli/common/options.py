"""The arguments and options that several commands declare, each with its help."""

from typing import Annotated, Any, Literal

from typer import Argument, Option

from rootcount.system.notes import one_of
from rootcount.write.endings import ending_of

PATTERN_FORMS = (
    "Walks such as 'a-b-c-a c-d', 'a-b-c a!-c' or 'a:kinase-[inhibits]->b', a name such as "
    "triangle, C7 or 030T, or a column such as o23."
)
OneGraphArgument = Annotated[str, Argument(metavar="GRAPH", help="A graph; - for stdin.")]
PatternArgument = Annotated[str, Argument(metavar="PATTERN", help=PATTERN_FORMS)]
PerOption = Annotated[
    Literal["vertex", "edge", "arc", "graph"], Option(help="What a row stands for.")
]
RowsOption = Annotated[
    str | None, Option(metavar="a,b", help="The pattern's vertices that index the rows.")
]
ColsOption = Annotated[
    str | None, Option(metavar="c,d", help="The pattern's vertices that index the columns.")
]
InducedOption = Annotated[bool, Option("--induced", help="Count only induced copies (graphlets).")]
TypedOption = Annotated[
    bool, Option("--typed", help="Give the patterns every type of vertex and edge that GRAPH has.")
]
OrderOption = Annotated[
    int | None,
    Option(
        metavar="N",
        help="The most vertices in a pattern: 3 to 7 (default 5), and per edge or arc up to 6. "
        "With --directed, 3 or 4 (default 4). With --typed, 3 or 4 (default 3), but up to 6 "
        "(default 6) if the only types are the sides of --two-mode.",
    ),
]


def output_option(endings: tuple[str, ...], more_help: str = "") -> Any:
    """The option -o for files with one of these endings. It refuses any other ending."""

    def check(value: Any) -> Any:
        for path in [value] if isinstance(value, str) else value or ():
            ending_of(path, endings)
        return value

    text = f"Write a {one_of(endings)} file. {more_help}".strip()
    return Option("--output", "-o", metavar="FILE", help=text, callback=check)
