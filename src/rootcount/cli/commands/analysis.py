"""The commands that describe graphs by their counts: `clustering`, `compare` and `similar`."""

from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from typer import Argument, Option

import rootcount as rc
from rootcount.cli.common.job import PlotJob, TableJob
from rootcount.cli.common.options import OneGraphArgument
from rootcount.cli.common.reading import GraphsArgument


@dataclass(frozen=True)
class _CompareJob(PlotJob):
    dry_run: bool = field(default=False, init=False)


def clustering(
    job: TableJob,
    graphs: GraphsArgument,
    method: Annotated[
        Literal["plain", "onnela", "barrat", "zhang"],
        Option(
            help="plain ignores weights. The others use them: onnela as in NetworkX, barrat as in "
            "igraph, and zhang, which suits signed correlations."
        ),
    ] = "plain",
) -> None:
    """Give the clustering coefficient of each vertex.

    It is 0 where a vertex has fewer than two neighbours. With --directed, plain and onnela follow
    Fagiolo's definition, as in NetworkX.
    """
    from rootcount.analysis.clustering import check_method
    from rootcount.cli.common.output import run_analysis
    from rootcount.patterns.syntax import as_pattern

    check_method(method, bool(job.reading.directed))
    run_analysis(
        job,
        graphs,
        rc.clustering,
        {"method": method},
        [as_pattern("030C" if job.reading.directed else "triangle")],
        read=lambda reading: reading.read(graphs, job.quiet, weighted=method != "plain"),
    )


def compare(
    job: _CompareJob,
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

    The result is a square table of distances. All measures are computed from counts of induced
    patterns, without directions or types.
    """
    from rootcount.analysis.compare.api import check_measure, compare_named
    from rootcount.cli.common.output import run_analysis
    from rootcount.readers.sources.files import display_name

    def between(*read: "rc.Graph", **options: Any) -> Any:
        named = list(zip(map(display_name, graphs), read, strict=False))
        return compare_named(named, measure, None if reference is None else read[-1], **options)

    check_measure(measure, reference)
    run_analysis(job, graphs if reference is None else [*graphs, reference], between, {})


def similar(
    job: TableJob,
    graph: OneGraphArgument,
    other: Annotated[
        str | None, Argument(metavar="OTHER", help="Find the matches in this graph instead.")
    ] = None,
    top: Annotated[int, Option(min=1, metavar="N", help="The matches for each vertex.")] = 10,
) -> None:
    """Find the vertices that have similar roles.

    The result lists the best matches of each vertex. Their similarity is computed from the 73
    induced orbit counts of order 5, and is 1 where all of those are equal.
    """
    from rootcount.cli.common.output import run_analysis

    run_analysis(job, [graph] if other is None else [graph, other], rc.similar, {"top": top})
