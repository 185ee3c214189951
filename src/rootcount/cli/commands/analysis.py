"""The commands that turn counts into answers."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Context, Option

import rootcount as rc
from rootcount.cli.common.answers import Comparing, Matching, NotInducedOption, Sampling, deliver
from rootcount.cli.common.groups import given
from rootcount.cli.common.job import CommandJob
from rootcount.cli.common.messages import say
from rootcount.cli.common.reading import GraphReading, WeightedOption
from rootcount.errors import InputError

if TYPE_CHECKING:
    from rootcount.analysis.compare.result import Comparison

_Graph = Annotated[str, Argument(metavar="GRAPH", help="A graph; - for stdin.")]


def motifs(
    context: Context,
    graph: _Graph,
    patterns: Annotated[
        list[str] | None,
        Argument(metavar="NAME=PATTERN", help="Test these, and not all of one order."),
    ] = None,
    order: Annotated[
        int | None,
        Option(
            metavar="N",
            help="The vertices in a pattern: 3 to 7, with --directed or --typed 3 or 4, and for "
            "the two sides of --two-mode to 6. By default 3, or 4 for two modes.",
        ),
    ] = None,
    per: Annotated[
        Literal["graph", "vertex"],
        Option(help="Test the whole graph, or each vertex."),
    ] = "graph",
    not_induced: NotInducedOption = False,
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
    typed: Annotated[
        bool, Option("--typed", help="Give the patterns every type that GRAPH has.")
    ] = False,
    weighted: WeightedOption = None,
    samples: Annotated[
        int | None, Option(min=2, metavar="N", help="The random graphs. By default 1,000.")
    ] = None,
    seed: Annotated[
        int, Option(min=0, metavar="N", help="The same seed gives the same table.")
    ] = 0,
    switches: Annotated[
        int | None,
        Option(
            min=1, metavar="N", help="The switches to try per edge. By default, a trial decides."
        ),
    ] = None,
) -> None:
    """Find the patterns that are more common than chance, or rarer, and where.

    Induced copies are compared with those in random graphs, by default of the same degrees. Per
    vertex, a named pattern has one root, as in 'middle=a-b-c at b'.
    """
    from rootcount.analysis.motifs.nulls.choice import check_null
    from rootcount.analysis.tested_patterns import Asked
    from rootcount.patterns.aliases import lettering
    from rootcount.patterns.named import from_arguments

    named, reading = from_arguments(patterns) if patterns else None, given(context, GraphReading)
    asked = Asked(
        patterns=named,
        order=order,
        per=per,
        induced=not not_induced,
        typed=typed,
        weighted=weighted,
    )
    question = asked.question(bool(reading.directed), default_order=3)
    job = given(context, Sampling)
    check_null(null, bool(weighted))
    if named and per == "vertex" and not job.quiet:
        specs = [named] if isinstance(named, str) else named.values()
        for line in dict.fromkeys(filter(None, map(lettering, specs))):
            say(line)
    deliver(
        job,
        reading,
        [graph],
        rc.motifs,
        others=[] if against is None else [against],
        directed=question.directed,
        patterns=None,
        arguments=vars(asked)
        | {"null": null, "samples": samples, "seed": seed, "switches": switches}
        | {"against": against, "strict": reading.strict},
    )


def compare(
    context: Context,
    graphs: Annotated[
        list[str], Argument(metavar="GRAPH...", help="Several graphs, or a collection of them.")
    ],
    measure: Annotated[
        Literal["gcd11", "gcd73", "gcd480", "gdd", "netemd", "netdis3", "netdis4"],
        Option(help="Graphlet correlation or degree distribution distance, NetEMD, or Netdis."),
    ] = "gcd11",
    reference: Annotated[
        str | None,
        Option(metavar="GRAPH", help="For Netdis, the graph that says which counts to expect."),
    ] = None,
) -> None:
    """Measure the distance between each two graphs.

    The measures rest on counts of induced patterns, without directions or types.
    """
    from rootcount.analysis.compare.api import check_measure, compare_named
    from rootcount.readers.sources.files import display_name

    def between(*read: "rc.Graph", **options: Any) -> "Comparison":
        named = list(zip(map(display_name, graphs), read, strict=False))
        return compare_named(named, measure, None if reference is None else read[-1], **options)

    check_measure(measure, reference)
    sources = graphs if reference is None else [*graphs, reference]
    deliver(given(context, Comparing), given(context, GraphReading), sources, between)


def similar(
    context: Context,
    graph: _Graph,
    other: Annotated[
        str | None, Argument(metavar="OTHER", help="Find the matches in this graph instead.")
    ] = None,
    top: Annotated[int, Option(min=1, metavar="N", help="The matches for each vertex.")] = 10,
) -> None:
    """Find the vertices that play the same role as each vertex.

    The similarity rests on 73 induced orbit counts, and is 1 where they are equal.
    """
    sources = [graph] if other is None else [graph, other]
    job, reading = given(context, Matching), given(context, GraphReading)
    deliver(job, reading, sources, rc.similar, arguments={"top": top})


def matrix_together(
    context: Context, graph: str, pattern: str, induced: bool, weighted: WeightedOption = None
) -> None:
    """`matrix --together`."""
    from rootcount.analysis.motif_matrix import ask_together

    if context.params["rows"] is not None or context.params["cols"] is not None:
        raise InputError("--together has vertices as rows and columns, so it takes no roots")
    question = ask_together(pattern, induced, weighted)
    deliver(
        given(context, CommandJob),
        given(context, GraphReading),
        [graph],
        rc.motif_matrix,
        directed=question.directed,
        patterns=question.patterns,
        arguments={"pattern": pattern, "induced": induced, "weighted": weighted},
    )
