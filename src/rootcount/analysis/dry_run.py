"""`dry_run`: what a call would cost, for the counting functions and the analyses alike."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any, ParamSpec

from rootcount.analysis.contrast.api import contrast
from rootcount.analysis.contrast.api import predict as predict_contrast
from rootcount.analysis.motif_matrix import motif_matrix
from rootcount.analysis.motif_matrix import predict as predict_motif_matrix
from rootcount.analysis.motifs.api import motifs
from rootcount.analysis.motifs.api import predict as predict_motifs
from rootcount.errors import InputError
from rootcount.queries.counting import census, connection_matrix, count, cycles, predict
from rootcount.queries.question import ask_census, ask_count, ask_cycles, ask_matrix
from rootcount.results.estimate import Estimate

P = ParamSpec("P")

#: Each function, and what predicts it from all of its arguments, by name.
_PREDICTED: tuple[tuple[Callable[..., Any], Callable[..., Estimate]], ...] = (
    (census, partial(predict, ask_census)),
    (count, partial(predict, ask_count)),
    (cycles, partial(predict, ask_cycles)),
    (connection_matrix, partial(predict, ask_matrix)),
    (motifs, predict_motifs),
    (motif_matrix, predict_motif_matrix),
    (contrast, predict_contrast),
)


def dry_run(function: Callable[P, Any], /, *arguments: P.args, **keywords: P.kwargs) -> Estimate:
    """Predict the time, memory and size of `function(*arguments, **keywords)`, in a few seconds.

    `function` is `census`, `count`, `cycles`, `connection_matrix`, `motifs`, `motif_matrix` or
    `contrast`. A call that would be refused for its size is refused here too.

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
