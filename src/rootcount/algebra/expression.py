"""Matrix expressions: immutable trees that say what to compute, for any graph.

Python's operators build them: `@` is the matrix product, `*` the entry-wise product, and an integer
stands for a matrix with that number in every entry. A vector is a matrix with one column, and a
scalar is a matrix with one entry.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Literal

#: What indexes one side of a matrix: a tuple of vertices, an arc, a graph, or nothing.
Axis = tuple[Literal["vertex", "arc", "graph"], ...]
Shape = tuple[Axis, Axis]

VERTEX: Axis = ("vertex",)
ARC: Axis = ("arc",)
GRAPH: Axis = ("graph",)


class Expression:
    @cached_property
    def shape(self) -> Shape:
        return self.operands[0].shape

    @cached_property
    def operands(self) -> tuple["Expression", ...]:
        """The direct subexpressions."""
        return tuple(field for field in vars(self).values() if isinstance(field, Expression))

    @property
    def T(self) -> "Expression":
        return Transpose(self)

    def walk(self) -> Iterator["Expression"]:
        """Yield this expression and all its subexpressions, each once."""
        stack, seen = [self], set()
        while stack:
            node = stack.pop()
            if id(node) not in seen:
                seen.add(id(node))
                yield node
                stack += node.operands

    def __matmul__(self, other: "Expression") -> "Expression":
        return Product(self, other)

    def __mul__(self, other: "Expression") -> "Expression":
        return entrywise([self, other])

    def __rmul__(self, coefficient: int) -> "Expression":
        return Combination(((coefficient, self),))

    def __add__(self, other: "Expression | int") -> "Expression":
        return Combination(self._terms(self, 1) + self._terms(other, 1))

    def __sub__(self, other: "Expression | int") -> "Expression":
        return Combination(self._terms(self, 1) + self._terms(other, -1))

    def __rsub__(self, other: int) -> "Expression":
        return Combination(self._terms(other, 1) + self._terms(self, -1))

    def __truediv__(self, divisor: int) -> "Expression":
        return self if divisor == 1 else Combination(self._terms(self, 1), divisor)

    def _terms(self, value: "Expression | int", sign: int) -> tuple[tuple[int, "Expression"], ...]:
        if isinstance(value, int):
            return ((sign * value, Ones(*self.shape)),)
        if isinstance(value, Combination) and value.divisor == 1:
            return tuple((sign * coefficient, term) for coefficient, term in value.terms)
        return ((sign, value),)


@dataclass(frozen=True)
class Constant(Expression):
    """A leaf of an expression: a matrix such as A or the identity, which the graph determines."""

    rows: Axis
    cols: Axis

    @cached_property
    def shape(self) -> Shape:
        return self.rows, self.cols


class Ones(Constant):
    @property
    def T(self) -> Expression:
        return Ones(self.cols, self.rows)


class Identity(Constant):
    @property
    def T(self) -> Expression:
        return self


class Adjacency(Constant):
    @property
    def T(self) -> Expression:
        return self


class NonBacktracking(Constant):
    """The matrix B: 1 where the row's arc (a, b) leads on to the column's arc (b, c), c ≠ a."""


class Incidence(Constant):
    """The 0-1 matrix that assigns each arc (a column) to its tail vertex or its graph (a row)."""


@dataclass(frozen=True)
class Product(Expression):
    left: Expression
    right: Expression

    def __post_init__(self) -> None:
        assert self.left.shape[1] == self.right.shape[0]

    @cached_property
    def shape(self) -> Shape:
        return self.left.shape[0], self.right.shape[1]

    @property
    def T(self) -> Expression:
        return self.right.T @ self.left.T


@dataclass(frozen=True)
class Entrywise(Expression):
    factors: tuple[Expression, ...]

    def __post_init__(self) -> None:
        assert len({factor.shape for factor in self.factors}) == 1

    @cached_property
    def operands(self) -> tuple[Expression, ...]:
        return self.factors


@dataclass(frozen=True)
class Kronecker(Expression):
    left: Expression
    right: Expression

    @cached_property
    def shape(self) -> Shape:
        (rows, cols), (more_rows, more_cols) = self.left.shape, self.right.shape
        return rows + more_rows, cols + more_cols

    @property
    def T(self) -> Expression:
        return Kronecker(self.left.T, self.right.T)


@dataclass(frozen=True)
class Combination(Expression):
    """An integer linear combination of expressions, divided exactly by `divisor`."""

    terms: tuple[tuple[int, Expression], ...]
    divisor: int = 1

    def __post_init__(self) -> None:
        assert len({term.shape for term in self.operands}) == 1

    @cached_property
    def operands(self) -> tuple[Expression, ...]:
        return tuple(term for _, term in self.terms)


@dataclass(frozen=True)
class Unary(Expression):
    operand: Expression


class Transpose(Unary):
    @cached_property
    def shape(self) -> Shape:
        rows, cols = self.operand.shape
        return cols, rows

    @property
    def T(self) -> Expression:
        return self.operand


class Vec(Unary):
    """The operand flattened row by row into one column."""

    @cached_property
    def shape(self) -> Shape:
        rows, cols = self.operand.shape
        return rows + cols, ()


class ReversedRows(Unary):
    """The operand with the rows of opposite arcs swapped. The paper writes it as an underline."""


class ReversedColumns(Unary):
    """The operand with the columns of opposite arcs swapped. The paper writes an overline."""


@dataclass(frozen=True)
class Binomial(Unary):
    k: int


@dataclass(frozen=True, eq=False)
class Named(Expression):
    """A formula that has a name in the paper. Other formulas reuse it, so its value is cached."""

    definition: Expression
    #: If the formula counts a pattern, that pattern as text. Its roots are a, or a and b.
    walks: str = ""


def entrywise(factors: Iterable[Expression]) -> Expression:
    """The entry-wise product of one or more factors."""
    flat = [
        inner
        for factor in factors
        for inner in (factor.factors if isinstance(factor, Entrywise) else (factor,))
    ]
    return flat[0] if len(flat) == 1 else Entrywise(tuple(flat))


def kronecker(factors: Iterable[Expression]) -> Expression:
    """The Kronecker product of one or more factors."""
    return reduce(Kronecker, factors)
