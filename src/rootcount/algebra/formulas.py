"""Derive a pattern's counting formula in the adjacency matrix (Theorem 1), to print or run."""

from dataclasses import dataclass
from typing import Any

from rootcount.algebra.derivation import derive
from rootcount.algebra.evaluator import Evaluator
from rootcount.algebra.expression import Expression
from rootcount.algebra.printing import LATEX, TEXT, written
from rootcount.errors import LimitError
from rootcount.graph.graph import split
from rootcount.patterns.pattern import MAX_ORDER, Pattern
from rootcount.patterns.small import Small
from rootcount.patterns.syntax import PatternLike, VertexNames, require_plain, two_sided
from rootcount.readers.inputs import as_graph
from rootcount.results.connection.indexing import Ints
from rootcount.results.connection.limits import budget, count_call, refusing

#: Enough for every vertex to be in both tuples.
MAX_PLACES = 2 * MAX_ORDER


@dataclass(frozen=True, repr=False)
class Formula:
    """A connection matrix as an expression in the adjacency matrix A. `formula` derives one.

    I is the identity, J the matrix of ones and 1 the column of ones. Matrices side by side form
    the operator product; ∘ is the entry-wise product and ⊗ the Kronecker product. vec lays a
    matrix out row by row as one column.
    """

    # The pattern that is counted, rooted at the distinct roots of the rows and the columns.
    pattern: Pattern
    _expression: Expression

    def __str__(self) -> str:
        return written(self._expression, TEXT)

    def __repr__(self) -> str:
        return f"<Formula {self}>"

    def latex(self) -> str:
        r"""The formula in LaTeX, without the dollar signs.

        >>> print(formula("triangle", rows=["a"], cols=["b"]).latex())
        (A A) \circ A
        """
        return written(self._expression, LATEX)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def evaluate(self, graph: Any, *, memory: int | str | None = None) -> Any:
        """The counts on a graph of n vertices, as an int64 array; for a collection, a list of them.

        The array is n**len(rows) by n**len(cols), with the tuples in row-major order. Raises
        `LimitError` if a step may need more than `memory` bytes (by default, half of what is free),
        or if a value may pass int64.

        >>> import networkx as nx
        >>> formula("a-b-c", rows=["a"], cols=["c"]).evaluate(nx.cycle_graph(4)).tolist()
        [[0, 0, 2, 0], [0, 0, 0, 2], [2, 0, 0, 0], [0, 2, 0, 0]]
        """
        graph, limit = as_graph(graph), budget(memory)
        tables: list[Ints] = []
        with refusing("the formula", count_call(self.pattern)):
            for member in split(graph):
                tables.append(Evaluator(member, limit).dense(self._expression))
                limit -= tables[-1].nbytes
        return tables[0] if graph.parts is None else tables


def formula(
    pattern: PatternLike, rows: VertexNames | None = None, cols: VertexNames | None = None
) -> Formula:
    """Derive the formula in A that counts the copies of a pattern at its roots (Theorem 1).

    `rows` and `cols` name the two tuples of roots. Either may be empty, and a root may repeat.
    With neither, a census column or a `Pattern` has its own roots as the rows. Copies need not be
    induced. A pattern with arrows or types is refused.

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
