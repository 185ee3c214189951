"""The command that says which patterns differ between groups of graphs."""

import glob
import os
import re
from typing import Annotated, Literal

from typer import Argument, Context, Option

import rootcount as rc
from rootcount.cli.commands.counting import TypedOption, say_lettering
from rootcount.cli.common.answers import NotInducedOption, Plotting, deliver
from rootcount.cli.common.groups import given
from rootcount.cli.common.reading import GraphReading, WeightedOption
from rootcount.errors import InputError

_NAMED = re.compile(r"[^=/\\]*=")


def contrast(
    context: Context,
    words: Annotated[
        list[str],
        Argument(
            metavar="GRAPH... [NAME=PATTERN...]",
            help="A folder, several graphs or a collection; and any patterns to test in place of "
            "all up to --order.",
        ),
    ],
    groups: Annotated[
        str | None,
        Option(
            metavar="FILE",
            help="A table with the graphs' names in its first column. Without it, each graph's "
            "folder is its group.",
        ),
    ] = None,
    by: Annotated[
        str | None,
        Option(metavar="COLUMN", help="The column of the groups, if the table has several."),
    ] = None,
    score: Annotated[
        str | None,
        Option(metavar="COLUMN", help="A column of numbers to test, in place of groups."),
    ] = None,
    covariates: Annotated[
        list[str] | None,
        Option(metavar="A,B", help="The columns to hold fixed: numbers, or words as categories."),
    ] = None,
    within: Annotated[
        str | None,
        Option(
            metavar="COLUMN",
            help="Compare graphs only within each site, or each person.",
        ),
    ] = None,
    order: Annotated[
        int | None, Option(metavar="N", help="The most vertices in a pattern. By default 4.")
    ] = None,
    per: Annotated[
        Literal["graph", "vertex"], Option(help="Test whole graphs, or each of their vertices.")
    ] = "graph",
    not_induced: NotInducedOption = False,
    permutations: Annotated[
        int, Option(min=1, metavar="N", help="The relabellings of the graphs.")
    ] = 9999,
    seed: Annotated[
        int, Option(min=0, metavar="N", help="The same seed gives the same table.")
    ] = 0,
    typed: TypedOption = False,
    weighted: WeightedOption = None,
) -> None:
    """Find the patterns that differ between groups of graphs, or change with a score.

    A linear model is fitted to the densities of induced copies. p_adjusted allows for all the rows
    that are tested.
    """
    from rootcount.analysis.contrast.api import ask_contrast
    from rootcount.analysis.contrast.roster import check_listed
    from rootcount.analysis.tested_patterns import Asked
    from rootcount.patterns.named import from_arguments

    job, reading = given(context, Plotting), given(context, GraphReading)
    texts = list(filter(_is_pattern, words))
    if not (sources := [word for word in words if word not in texts]):
        raise InputError(
            f"no graph was given: {words[0]} is no file, and was taken as NAME=PATTERN"
        )
    if groups == "-" and "-" in (*sources, reading.vertex_types):
        raise InputError("standard input can hold the groups or another table, not both")
    named = from_arguments(texts) if texts else None
    asked = Asked(
        patterns=named,
        order=order,
        per=per,
        induced=not not_induced,
        typed=typed,
        weighted=weighted,
    )
    question = ask_contrast(asked, bool(reading.directed))
    if per == "vertex" and not job.quiet:
        say_lettering(text.partition("=")[2] for text in texts)
    tables = () if groups is None else (groups,)
    check_listed(groups)
    deliver(
        job,
        reading,
        sources,
        rc.contrast,
        others=tables,
        arguments=vars(asked)
        | {"groups": groups, "by": by, "score": score, "within": within, "strict": reading.strict}
        | {"covariates": covariates and ",".join(covariates)}
        | {"permutations": permutations, "seed": seed},
        directed=question.directed,
        patterns=None if typed else question.patterns,
        read=lambda settled: settled.read(sources, job.quiet, bool(weighted), passed_over=tables),
    )


def _is_pattern(word: str) -> bool:
    """A file may have "=" in its name too."""
    path = os.path.expanduser(word)
    return bool(_NAMED.match(word)) and not (os.path.exists(path) or glob.glob(path))
