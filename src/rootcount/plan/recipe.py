"""The solve: the arithmetic that turns one row of a plan's tables into one row of counts."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Operand(NamedTuple):
    """A table's lane, read at these positions among the row's roots."""

    table: int
    lane: int
    at: tuple[int, ...]


class Total(NamedTuple):
    """A sum of (register, coefficient) pairs, divided exactly."""

    addends: tuple[tuple[int, int], ...]
    divisor: int = 1


class Recipe(NamedTuple):
    """Straight-line code. Its registers hold 1, then the operands, the products and the totals."""

    operands: tuple[Operand, ...]
    products: tuple[tuple[int, int], ...]
    totals: tuple[Total, ...]
    #: The register of each column.
    columns: tuple[int, ...]


class Polynomial(NamedTuple):
    """A number of copies: products of operands with their coefficients, over a divisor."""

    monomials: Sequence[tuple[Sequence[Operand], int]]
    divisor: int


def recipe(copies: Sequence[Polynomial], columns: Iterable[Sequence[tuple[int, int]]]) -> Recipe:
    """Evaluate each polynomial, then each column's (polynomial, coefficient) pairs."""
    used = {o for p in copies for monomial, _ in p.monomials for o in monomial}
    operands = sorted(used, key=lambda operand: (operand.table, operand.at, operand.lane))
    register = {operand: i for i, operand in enumerate(operands, 1)}
    products: dict[tuple[int, int], int] = {}

    def multiply(monomial: Sequence[Operand]) -> int:
        first, *rest = sorted(register[operand] for operand in monomial) or [0]
        for other in rest:
            first = products.setdefault((first, other), 1 + len(operands) + len(products))
        return first

    totals = []
    for polynomial in copies:
        addends: Counter[int] = Counter()
        for monomial, coefficient in polynomial.monomials:
            addends[multiply(monomial)] += coefficient
        totals.append(Total(tuple(addends.items()), polynomial.divisor))
    base = 1 + len(operands) + len(products)
    results = []
    for column in columns:
        if len(column) == 1 and column[0][1] == 1:
            results.append(base + column[0][0])
        else:
            results.append(base + len(totals))
            totals.append(Total(tuple((base + i, coefficient) for i, coefficient in column)))
    return Recipe(tuple(operands), tuple(products), tuple(totals), tuple(results))
