"""`dry_run`: what a call would cost, for the counting functions and the analyses alike."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any, ParamSpec

from rootcount.analysis import motif_matrix
from rootcount.analysis.contrast import api as contrast
from rootcount.analysis.motifs import api as motifs
from rootcount.errors import InputError
from rootcount.queries.counting import census, connection_matrix, count, cycles, predict
from rootcount.queries.question import ask_census, ask_count, ask_cycles, ask_matrix
from rootcount.results.estimate import Estimate

P = ParamSpec("P")

#: Each function with its predictor, which takes all the same arguments as keywords.
_PREDICTED: tuple[tuple[Callable[..., Any], Callable[..., Estimate]], ...] = (
    (census, partial(predict, ask_census)),
    (count, partial(predict, ask_count)),
    (cycles, partial(predict, ask_cycles)),
    (connection_matrix, partial(predict, ask_matrix)),
    (motifs.motifs, motifs.predict),
    (motif_matrix.motif_matrix, motif_matrix.predict),
    (contrast.contrast, contrast.predict),
)


def dry_run(function: Callable[P, Any], /, *arguments: P.args, **keywords: P.kwargs) -> Estimate:
    """Predict the time, memory and size of `function(*arguments, **keywords)`, in a few seconds.

    `function` is `census`, `count`, `cycles`, `connection_matrix`, `motifs`, `motif_matrix` or
    `contrast`. It returns an `Estimate`. A call that is too large to run raises its error here too.

    >>> import networkx as nx, rootcount as rc
    >>> estimate = rc.dry_run(rc.census, nx.wheel_graph(50), order=4, memory="1G")
    >>> estimate.rows, estimate.columns, estimate.seconds < 60
    (50, 15, True)
    """
    for known, predictor in _PREDICTED:
        if function is known:
            call = inspect.signature(function).bind(*arguments, **keywords)
            call.apply_defaults()
            return predictor(**call.arguments)
    *others, last = (known.__name__ for known, _ in _PREDICTED)
    raise InputError(f"dry_run takes {', '.join(others)} or {last}, and then its arguments")
