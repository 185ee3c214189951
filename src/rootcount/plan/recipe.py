"""Build the recipe: the arithmetic that turns a row of a plan's tables into a row of counts."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

#: A column of counts, as (polynomial, coefficient) pairs.
Column = Sequence[tuple[int, int]]


class Operand(NamedTuple):
    """An input of a recipe: one lane of a table, read at the positions `at` among the roots."""

    table: int
    lane: int
    at: tuple[int, ...]


class Total(NamedTuple):
    """A step of a recipe: a sum of (register, coefficient) pairs, divided exactly by `divisor`."""

    addends: tuple[tuple[int, int], ...]
    divisor: int = 1


class Recipe(NamedTuple):
    """Straight-line code from table entries to counts, over numbered registers.

    The registers hold 1, then the operands, the products and the totals.
    """

    operands: tuple[Operand, ...]
    products: tuple[tuple[int, int], ...]
    totals: tuple[Total, ...]
    #: The register of each column.
    columns: tuple[int, ...]


class Polynomial(NamedTuple):
    """A pattern's count as a sum of products of table entries, with coefficients and a divisor."""

    monomials: Sequence[tuple[Sequence[Operand], int]]
    divisor: int


def _always_together(columns: Sequence[Column]) -> list[list[int]]:
    """Rule *add once*: group the polynomials that have equal coefficients in every column.

    The two directions of a pattern are such, in every induced count per edge.
    """
    uses, groups = defaultdict[int, list[tuple[int, int]]](list), defaultdict(list)
    for number, column in enumerate(columns):
        for i, coefficient in column:
            uses[i].append((number, coefficient))
    for i, own in uses.items():
        groups[tuple(own)].append(i)
    return [group for own, group in groups.items() if len(group) > 1 and len(own) > 2]


def recipe(copies: Sequence[Polynomial], columns: Iterable[Column]) -> Recipe:
    """Compile polynomials, and columns that are combinations of them, into a `Recipe`."""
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

    def total(addends: Iterable[tuple[int, int]]) -> int:
        totals.append(Total(tuple(addends)))
        return base + len(totals) - 1

    columns, held = list(columns), {i: base + i for i in range(len(copies))}
    for first, *others in _always_together(columns):
        held[first] = total((held.pop(i), 1) for i in (first, *others))
    results = []
    for column in columns:
        own = [(held[i], coefficient) for i, coefficient in column if i in held]
        results.append(own[0][0] if len(own) == 1 and own[0][1] == 1 else total(own))
    return Recipe(tuple(operands), tuple(products), tuple(totals), tuple(results))
