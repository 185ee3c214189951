"""Derive a pattern's counting formula in the adjacency matrix (Theorem 1), to print or run."""

from dataclasses import dataclass
from typing import Any

from rootcount.algebra.derivation import derive
from rootcount.algebra.evaluator import Evaluator
from rootcount.algebra.expression import Expression
from rootcount.algebra.printing import LATEX, TEXT, formatted
from rootcount.errors import LimitError
from rootcount.graph.graph import split
from rootcount.patterns.pattern import MAX_ORDER, Pattern
from rootcount.patterns.small import Small
from rootcount.patterns.syntax import PatternLike, VertexNames, require_plain, two_sided
from rootcount.readers.inputs import as_graph
from rootcount.results.connection.indexing import Ints
from rootcount.results.connection.limits import as_limit_error, budget, count_call

#: The most roots in the rows and the columns together. Every vertex can be in both.
MAX_PLACES = 2 * MAX_ORDER


@dataclass(frozen=True, repr=False)
class Formula:
    """A formula in the adjacency matrix A that counts a pattern. `formula` returns one.

    It prints as text. I is the identity, J the matrix of ones and 1 the column of ones. Matrices
    side by side are multiplied; ∘ is the entry-wise product and ⊗ the Kronecker product. vec
    flattens a matrix row by row into one column.
    """

    #: The pattern that is counted, rooted at the distinct roots of the rows and the columns.
    pattern: Pattern
    _expression: Expression

    def __str__(self) -> str:
        return formatted(self._expression, TEXT)

    def __repr__(self) -> str:
        return f"<Formula {self}>"

    def latex(self) -> str:
        r"""Return the formula as LaTeX, without the dollar signs.

        >>> print(formula("triangle", rows=["a"], cols=["b"]).latex())
        (A A) \circ A
        """
        return formatted(self._expression, LATEX)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def evaluate(self, graph: Any, *, memory: int | str | None = None) -> Any:
        """Evaluate the formula on `graph`. Returns an int64 array, or for a collection a list.

        With n vertices, the array is `n**len(rows)` by `n**len(cols)`, with the tuples in row-major
        order. Raises `LimitError` if a step may need more than `memory` (by default, half of what
        is free), or if a value may exceed int64.

        >>> import networkx as nx
        >>> formula("a-b-c", rows=["a"], cols=["c"]).evaluate(nx.cycle_graph(4)).tolist()
        [[0, 0, 2, 0], [0, 0, 0, 2], [2, 0, 0, 0], [0, 2, 0, 0]]
        """
        graph, limit = as_graph(graph), budget(memory)
        tables: list[Ints] = []
        with as_limit_error("the formula", count_call(self.pattern)):
            for member in split(graph):
                tables.append(Evaluator(member, limit).dense(self._expression))
                limit -= tables[-1].nbytes
        return tables[0] if graph.parts is None else tables


def formula(
    pattern: PatternLike, rows: VertexNames | None = None, cols: VertexNames | None = None
) -> Formula:
    """Derive the formula in the adjacency matrix that counts a pattern's copies at its roots.

    Returns a `Formula`, by the paper's Theorem 1. `pattern` is as for `count`, but without arrows,
    types or forbidden edges, and copies need not be induced. `rows` and `cols` name the roots that
    index the rows and the columns. Either may be empty, and a root may repeat. If neither is given,
    a census column or a `Pattern` has its own roots as the rows.

    >>> print(formula("a-b-c-a", rows=["a"], cols=["b"]))
    (A A) ∘ A
    >>> print(formula("a-b-c", rows=["a"], cols=["c"]))
    (A A) ∘ (J - I)
    >>> print(formula("triangle"))
    1ᵀ ((A A) ∘ A) 1 / 6
    """
    found, r, s = two_sided(pattern, rows, cols)
    require_plain(pattern, found, "a formula")
    if len(r + s) > MAX_PLACES:
        raise LimitError(f"the rows and columns have {len(r + s)} roots; the limit is {MAX_PLACES}")
    return Formula(found, derive(Small.of(found.order, found.edges), r, s))
