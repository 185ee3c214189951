"""The commands that test counts for significance: `motifs` and `contrast`."""

import glob
import os
import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Option

import rootcount as rc
from rootcount.cli.common.job import PlotJob
from rootcount.cli.common.options import OneGraphArgument, TypedOption
from rootcount.cli.common.reading import WeightedOption
from rootcount.errors import InputError

if TYPE_CHECKING:
    from rootcount.analysis.tested_patterns import Asked

_NAMED = re.compile(r"[^=/\\]*=")


@dataclass(frozen=True)
class _Test:
    """The options that `motifs` and `contrast` share."""

    per: Annotated[
        Literal["graph", "vertex"], Option(help="Test the totals, or the counts at each vertex.")
    ] = "graph"
    not_induced: Annotated[
        bool, Option("--not-induced", help="Count all copies, and not only the induced ones.")
    ] = False
    typed: TypedOption = False
    weighted: WeightedOption = None
    seed: Annotated[int, Option(min=0, metavar="N", help="The same seed gives the same table.")] = 0

    def asked(self, job: PlotJob, texts: list[str] | None, order: int | None) -> "Asked":
        """Collect the arguments that say which patterns to test: those in `texts`, or an order."""
        from rootcount.analysis.tested_patterns import Asked
        from rootcount.patterns.named import from_arguments

        patterns = from_arguments(texts) if texts else None
        if patterns and self.per == "vertex":
            job.say_lettering(patterns)
        return Asked(
            patterns=patterns,
            order=order,
            per=self.per,
            induced=not self.not_induced,
            typed=self.typed,
            weighted=self.weighted,
        )


@dataclass(frozen=True)
class _MotifsJob(PlotJob):
    checkpoint: None = field(default=None, init=False)


def motifs(
    test: _Test,
    job: _MotifsJob,
    graph: OneGraphArgument,
    patterns: Annotated[
        list[str] | None,
        Argument(metavar="NAME=PATTERN...", help="Test these patterns, and not all of one order."),
    ] = None,
    order: Annotated[
        int | None,
        Option(
            metavar="N",
            help="The vertices in a pattern: 3 to 7 (default 3). With --directed or --typed, 3 or "
            "4. If the only types are the sides of --two-mode, up to 6 (default 4).",
        ),
    ] = None,
    null: Annotated[
        Literal["degrees", "blocks", "types", "weights", "correlation"] | None,
        Option(
            help="Rewire the edges and keep the degrees (the default), or also the degrees toward "
            "each vertex type; shuffle only the types, or the weights (the default with "
            "--weighted); or draw random correlation matrices."
        ),
    ] = None,
    against: Annotated[
        str | None,
        Option(metavar="SOURCE", help="A collection of your own samples, in place of --null."),
    ] = None,
    samples: Annotated[
        int | None,
        Option(min=2, metavar="N", help="The number of random graphs. By default 1,000."),
    ] = None,
    switches: Annotated[
        int | None,
        Option(min=1, metavar="N", help="Rewiring steps per edge. By default, a trial decides."),
    ] = None,
) -> None:
    """Find the patterns that are commoner or rarer than by chance.

    The induced copies of each pattern are compared with those in random graphs, which by default
    have the same degrees. Per vertex, a named pattern has one root, as in 'middle=a-b-c at b'.
    """
    from rootcount.analysis.motifs.nulls.choice import check_null
    from rootcount.cli.common.output import run_analysis

    asked = test.asked(job, patterns, order)
    question = asked.question(bool(job.reading.directed), default_order=3)
    check_null(null, bool(test.weighted))
    arguments = vars(asked) | {"null": null, "against": against, "strict": job.reading.strict}
    arguments |= {"samples": samples, "seed": test.seed, "switches": switches}
    others = [] if against is None else [against]
    run_analysis(
        job, [graph], rc.motifs, arguments, question.patterns, others=others, note_unused=False
    )


def contrast(
    test: _Test,
    job: PlotJob,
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
        Option(metavar="COLUMN", help="Compare only graphs that agree in this column."),
    ] = None,
    order: Annotated[
        int | None, Option(metavar="N", help="The most vertices in a pattern. By default 4.")
    ] = None,
    permutations: Annotated[
        int, Option(min=1, metavar="N", help="The number of random permutations in the test.")
    ] = 9999,
) -> None:
    """Find the patterns that differ between groups of graphs.

    The density of each pattern is tested for a difference between the groups, or for a change with
    --score, by a linear model. Copies are induced by default. The column p_adjusted corrects for
    the number of rows that are tested.
    """
    from rootcount.analysis.contrast.api import ask_contrast
    from rootcount.analysis.contrast.roster import check_listed
    from rootcount.cli.common.output import run_analysis

    texts = list(filter(_is_pattern, words))
    if not (sources := [word for word in words if word not in texts]):
        raise InputError(
            f"no graph was given: {words[0]} is no file, and was taken as NAME=PATTERN"
        )
    if groups == "-" and "-" in (*sources, job.reading.vertex_types):
        raise InputError("standard input can hold the groups or another table, not both")
    asked = test.asked(job, texts, order)
    question = ask_contrast(asked, bool(job.reading.directed))
    tables = () if groups is None else (groups,)
    check_listed(groups)
    run_analysis(
        job,
        sources,
        rc.contrast,
        vars(asked)
        | {"groups": groups, "by": by, "score": score, "within": within}
        | {"covariates": covariates and ",".join(covariates), "strict": job.reading.strict}
        | {"permutations": permutations, "seed": test.seed},
        question.patterns,
        read=lambda reading: reading.read(sources, job.quiet, bool(test.weighted), tables),
        others=tables,
        note_unused=not test.typed,
    )


def _is_pattern(word: str) -> bool:
    """Whether an argument is NAME=PATTERN, and not a file that has "=" in its name."""
    path = os.path.expanduser(word)
    return bool(_NAMED.match(word)) and not (os.path.exists(path) or glob.glob(path))
