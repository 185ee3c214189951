"""Get exact integers, or floats within the promised bound, from products that round.

Whole numbers are exact in floats below 2**53. Larger ones are evaluated modulo several primes, and
put together by the Chinese remainder theorem. Other weights are evaluated once, and each cell is
checked against a bound on its rounding error.
"""

from collections.abc import Iterator
from math import ceil, isqrt, log2, prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.scaling import ERROR
from rootcount.plan.products import Column
from rootcount.run.prepare.traits import traits
from rootcount.run.products.evaluation import Floats, Ring
from rootcount.run.products.work import Products

#: The bits in which floats hold whole numbers exactly, with one to spare.
_EXACT_BITS = 52
#: No product is tried whose terms could be further from 1 than this many powers of two.
_MOST_BITS = 900


def _absolute(column: Column) -> Column:
    return column._replace(terms={term: abs(times) for term, times in column.terms.items()})


def _least_size(weights: NDArray[Any]) -> float:
    """The least non-zero absolute value of the weights, or 1 if all are zero."""
    sizes = np.abs(weights, dtype=np.float64)
    return float(sizes.min() or sizes.min(where=sizes > 0, initial=1))


def _primes(n: int) -> Iterator[int]:
    """Yield primes, largest first, so small that sums of `n` products of residues are exact."""
    for number in range(isqrt((1 << _EXACT_BITS) // max(n, 1 << 11)), 1, -1):
        if all(number % divisor for divisor in range(2, isqrt(number) + 1)):
            yield number


class ProductColumns:
    """Computes a query's columns by matrix products, as exact integers or as checked floats."""

    def __init__(self, products: Products) -> None:
        self.products, self._columns = products, products.program.plan.columns
        graph, query = products.graph, products.query
        self._about, how = traits(query), query.counting.weighted
        self._weights = weights = graph.marks.weights if how else None
        self.is_exact = weights is None or (how == "product" and weights.dtype.kind == "i")
        #: In bits: how far from 1 a product of weights can be, and how large a sum of terms.
        spread, self._is_signed = 0.0, False
        if weights is not None:
            lowest, highest = float(weights.min()), float(weights.max())
            least = lowest if lowest > 0 else _least_size(weights)
            sizes = abs(log2(least)), abs(log2(max(highest, -lowest) or 1))
            spread = max(sizes) * max(count / root for root, count in self._about.factors)
            self._is_signed = lowest < 0
        multiples = max(sum(map(abs, column.terms.values())) for column in self._columns)
        free = self._about.order - len(query.patterns[0].roots)
        self._bits = spread + log2(max(multiples, 1)) + log2(graph.n) * free

    @property
    def are_in_range(self) -> bool:
        return self._bits < _MOST_BITS

    @property
    def evaluations(self) -> int:
        """How many evaluations of the products the result usually needs."""
        if self.is_exact:
            return len(self._rings())
        return 2 if self._is_signed and any(len(c.terms) > 1 for c in self._columns) else 1

    def _rings(self) -> list[Ring]:
        if self._bits < _EXACT_BITS:
            return [Ring()]
        primes, found = _primes(self.products.graph.n), list[int]()
        while log2(prod(found)) < self._bits + 2:
            found.append(next(primes))
        return list(map(Ring, found))

    def integers(self) -> NDArray[Any]:
        """The exact counts by column and row, as int64 or as Python integers."""
        total: Any = 0
        modulus = 1
        for ring in self._rings():
            weights = self._weights
            if ring.prime and weights is not None:
                weights = weights % ring.prime
            residues = self.products.evaluate(weights, ring, self._columns).astype(np.int64)
            if ring.prime is None:
                return residues
            # Garner's step: the number with the residues so far, and this one, nearest to zero.
            step = (residues - total) % ring.prime * pow(modulus, -1, ring.prime)
            step = (step + ring.prime // 2) % ring.prime - ring.prime // 2
            total = (
                total + (step if modulus * ring.prime < 2**62 else step.astype(object)) * modulus
            )
            modulus *= ring.prime
        return np.asarray(total)

    def floats(self) -> tuple[Floats, list[int]]:
        """The weighted sums by column and row, and the columns that may miss the error bound.

        A column of one term never is: its error is a tiny part of the sum of its absolute values.
        """
        assert self._weights is not None
        weights, products = self._weights.astype(np.float64, copy=False), self.products
        checked = [j for j, column in enumerate(self._columns) if len(column.terms) > 1]
        if not checked:
            return products.evaluate(weights, Ring(), self._columns), []
        if self._is_signed:
            values = products.evaluate(weights, Ring(), self._columns)
            sizes, errors = self._with_errors(products.restricted(checked), np.abs(weights))
        else:
            values, errors = self._with_errors(products, weights)
            sizes, errors = values[checked], errors[checked]
        doubts = dict(zip(checked, errors > ERROR * (sizes - errors), strict=True))
        if not (doubtful := [j for j, cells in doubts.items() if cells.any()]):
            return values, []
        empty = self._empty_cells(products.restricted(doubtful), weights)
        values[doubtful] = np.where(empty, 0.0, values[doubtful])
        return values, [
            j for j, own in zip(doubtful, empty, strict=True) if (doubts[j] & ~own).any()
        ]

    def _with_errors(self, products: Products, weights: Floats) -> tuple[Floats, Floats]:
        """Evaluate with non-negative weights. Returns each cell, and a bound on its rounding error.

        A term is then a sum of products that are not negative, each of which is rounded at most
        once for each addition and multiplication on its way. The exponent of a root is rounded
        too, which costs a weight as many roundings as it has bits of range.
        """
        columns, about = products.program.plan.columns, self._about
        found = products.evaluate(weights, Ring(), [*columns, *map(_absolute, columns)])
        roundings = about.order * (products.graph.n + 4) + max(len(c.terms) for c in columns)
        roundings += max(count for _, count in about.factors) * 8 + ceil(self._bits)
        return found[: len(columns)], found[len(columns) :] * (roundings * 2.0**-52)

    def _empty_cells(self, products: Products, weights: Floats) -> NDArray[np.bool_]:
        """A mask of the cells that are sure to have no copy with a non-zero value."""
        stand_ins, least = (weights != 0).astype(np.float64), 1.0
        if products.query.counting.is_probability:
            # Both w and 1 - w stay zero where they were, and are otherwise a half or more.
            stand_ins[(weights > 0) & (weights < 1)] = 0.5
            least = 0.5 ** max(count for _, count in self._about.factors)
        counts, errors = self._with_errors(products, stand_ins)
        return counts + errors < least
