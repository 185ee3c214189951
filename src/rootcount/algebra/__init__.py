"""The matrix formulas of the paper, evaluated as they are written, with sparse matrices.

A is the adjacency matrix, and B the non-backtracking matrix, which has a row and a column per arc.
Use this module to study or check the formulas on small graphs. It gives the same numbers as
`rootcount.count`, which is far faster, and it calls no compiled kernel.

>>> import networkx as nx, rootcount as rc
>>> rc.algebra.evaluate(nx.complete_graph(5), "C5")["C5"].tolist()
[12]
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rootcount.algebra.counting import (
        evaluate,
        matrix,
        names,
        non_backtracking,
        order_six,
        pattern,
    )
    from rootcount.algebra.operators import binomial, gamma, reverse_columns, reverse_rows

__all__ = [
    "binomial",
    "evaluate",
    "gamma",
    "matrix",
    "names",
    "non_backtracking",
    "order_six",
    "pattern",
    "reverse_columns",
    "reverse_rows",
]

_OPERATORS = {"binomial", "gamma", "reverse_columns", "reverse_rows"}


# Imported on first use, so that a connection matrix does not wait for the published formulas.
def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'rootcount.algebra' has no attribute {name!r}")
    home = "operators" if name in _OPERATORS else "counting"
    return getattr(import_module(f"rootcount.algebra.{home}"), name)


def __dir__() -> list[str]:
    return __all__
