"""The command `clustering`."""

from typing import Annotated, Literal

from typer import Context, Option

import rootcount as rc
from rootcount.cli.common.answers import Matching, deliver
from rootcount.cli.common.groups import given
from rootcount.cli.common.reading import GraphReading, GraphsArgument


def clustering(
    context: Context,
    graphs: GraphsArgument,
    method: Annotated[
        Literal["plain", "onnela", "barrat", "zhang"],
        Option(
            help="Without weights, or with them: onnela as in NetworkX, barrat as in igraph, or "
            "zhang, which suits signed correlations."
        ),
    ] = "plain",
) -> None:
    """Give the clustering coefficient of each vertex.

    It is 0 where a vertex has fewer than two neighbours. With --directed, plain and onnela are
    Fagiolo's, as in NetworkX.
    """
    from rootcount.analysis.clustering import check_method
    from rootcount.patterns.syntax import as_pattern

    job, reading = given(context, Matching), given(context, GraphReading)
    check_method(method, bool(reading.directed))
    deliver(
        job,
        reading,
        graphs,
        rc.clustering,
        arguments={"method": method},
        patterns=[as_pattern("030C" if reading.directed else "triangle")],
        read=lambda options: options.read(graphs, job.quiet, weighted=method != "plain"),
    )
