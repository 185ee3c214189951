"""Evaluate the matrix formulas of Maugis, Olhede and Wolfe as written, with sparse matrices.

They come from the paper "Fast counting of medium-sized rooted subgraphs". A is the adjacency
matrix, and B the non-backtracking matrix, which has a row and a column for each arc. Use this
module to study or check the formulas on small graphs. It gives the same numbers as
`rootcount.count`, which is far faster, and it runs no compiled code of rootcount.

>>> import networkx as nx, rootcount as rc
>>> rc.algebra.evaluate(nx.complete_graph(5), "C5")["C5"].tolist()
[12]
"""

from rootcount.algebra.counting import evaluate, matrix, names, non_backtracking, order_six, pattern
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
