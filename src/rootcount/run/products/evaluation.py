"""Evaluate the tensors of a plan of products with NumPy, in floats or modulo a prime."""

from collections.abc import Sequence
from functools import reduce
from math import factorial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.kernels.contract.program import Kernel
from rootcount.patterns.small import Small
from rootcount.plan.atoms.cutting import PlacedFactor
from rootcount.plan.products import Method
from rootcount.run.memory.tables import Words
from rootcount.run.products.program import ProductKernel, ProductProgram
from rootcount.run.runner.base import BaseRunner, Run, Tables
from rootcount.system.blas import one_thread

Floats = NDArray[np.float64]
#: The vertices of the host on which a tensor's first roots are fixed.
Fixed = tuple[int, ...]

_ALL = slice(None)
#: A block of a product has at most so many rows and so many multiplications. Fewer rows would be
#: slow, and more multiplications would keep an interrupt waiting.
_BLOCK_ROWS, _BLOCK_WORK = 512, 3e10
#: The matrices that evaluating one tensor holds at once, beside those of its parts.
_TEMPORARIES = 5


class Ring(NamedTuple):
    """Arithmetic in floats, or on whole floats modulo a prime, whose products stay exact."""

    prime: int | None = None

    def reduced(self, values: Any) -> Any:
        if self.prime is None:
            return values
        multiples = np.rint(values * (1 / self.prime))
        multiples *= self.prime
        return values - multiples

    def times(self, left: Any, right: Any) -> Any:
        return left * right if self.prime is None else self.reduced(left * right)

    def scaled(self, values: Any, numerator: int, denominator: int = 1) -> Any:
        if self.prime is None:
            return values * float(numerator) / float(denominator)
        return self.times(values, numerator * pow(denominator, -1, self.prime) % self.prime)


def as_floats(table: Words, n: int, roots: int) -> Floats:
    cells = table.reshape(-1).view(np.float64)
    return cells[:n] if roots == 1 else cells.reshape(n, n)


class Evaluator:
    """Computes tensors from the filled tables, and caches the last value of each that has none."""

    def __init__(self, runner: "ProductRunner", tables: Tables, stop: NDArray[np.uint8]) -> None:
        self._n, self._ring, self._stop = runner.n, runner.ring, stop
        self._contractions = runner.program.plan.contractions
        self._latest: dict[Small, tuple[Fixed, Any]] = {
            tensor: ((), as_floats(tables[number], runner.n, len(tensor.roots)))
            for tensor, number in runner.program.numbers.items()
            if number in tables
        }

    def value(self, tensor: Small, fixed: Fixed = ()) -> Any:
        latest = self._latest.get(tensor)
        if latest is None or latest[0] != fixed:
            latest = self._latest[tensor] = fixed, self.rows(tensor, fixed, _ALL)
        return latest[1]

    def rows(self, tensor: Small, fixed: Fixed, rows: slice, out: Floats | None = None) -> Any:
        """Compute some rows of a tensor's matrix or vector, with its first roots `fixed`."""
        method, parts = self._contractions[tensor]
        row, summed = len(fixed), len(tensor.roots)
        if method is Method.SUM:
            return self._row_sums(self._operands(parts, fixed, summed, rows))
        if method is Method.PRODUCT:
            right = [part for part in parts if row + 1 in part.at]
            left = self._operands([p for p in parts if row + 1 not in p.at], fixed, summed, rows)
            factors = self._entrywise(left), self._entrywise(self._operands(right, fixed, summed))
            return self._ring.reduced(np.matmul(factors[0], factors[1].T, out=out))
        found = np.zeros((len(range(self._n)[rows]), self._n))
        if method is Method.CLIQUES:
            matrix = self._entrywise(self._operands(parts, (), 1))
        for own, vertex in zip(found, range(self._n)[rows], strict=True):
            if self._stop[0]:
                break
            if method is Method.SLICES:
                own[:] = self._row_sums(self._operands(parts, (*fixed, vertex), summed))
            else:
                self._add_cliques_below(vertex, tensor.order, matrix, np.ones(self._n), own)
                own[:] = self._ring.scaled(own, factorial(tensor.order - 1))
        return found

    def _operands(
        self, parts: Sequence[PlacedFactor], fixed: Fixed, summed: int, rows: slice = _ALL
    ) -> list[Floats]:
        """The value of each part, as a matrix or vector whose last axis is the `summed` vertex."""
        found = []
        for at, tensor in parts:
            array = self.value(tensor, tuple([fixed[i] for i in at[:-2]]))
            if len(at) > 1:
                other = at[-2] if at[-1] == summed else at[-1]
                array = array if at[-1] == summed else array.T
                array = array[fixed[other] if other < len(fixed) else rows]
            found.append(array)
        return found

    def _entrywise(self, operands: Sequence[Floats]) -> Floats:
        return reduce(self._ring.times, sorted(operands, key=np.ndim))

    def _row_sums(self, operands: Sequence[Floats]) -> Any:
        """Multiply the operands entrywise, and sum along the last axis."""
        matrices = [each for each in operands if each.ndim == 2]
        vectors = [each for each in operands if each.ndim == 1]
        if matrices and vectors:
            return self._ring.reduced(self._entrywise(matrices) @ self._entrywise(vectors))
        last, *others = operands
        if not others:
            return self._ring.reduced(last.sum(axis=-1))
        return self._ring.reduced(np.einsum("...i,...i->...", self._entrywise(others), last))

    def _cliques(self, order: int, matrix: Floats, weights: Floats) -> Any:
        """At each vertex, sum over its cliques the product of their edge and vertex weights."""
        ring = self._ring
        if order == 3:
            weighted = ring.times(matrix, weights)
            closed = np.einsum("ij,ij->i", ring.reduced(weighted @ matrix), weighted)
            return ring.scaled(ring.times(ring.reduced(closed), weights), 1, 2)
        found = np.zeros(len(matrix))
        for top in range(order - 1, len(matrix)):
            if not self._stop[0]:
                self._add_cliques_below(top, order, matrix, weights, found)
        return ring.reduced(found)

    def _add_cliques_below(
        self, top: int, order: int, matrix: Floats, weights: Floats, sums: Floats
    ) -> None:
        """Add to `sums`, at each of their vertices, the cliques whose highest vertex is `top`."""
        ring = self._ring
        inner = ring.times(matrix[top, :top], weights[:top])
        near: Any = slice(top)
        if np.count_nonzero(inner) < top:
            near = np.flatnonzero(inner)
            matrix, inner = matrix.take(near, 0).take(near, 1), inner[near]
        else:
            matrix = matrix[:top, :top]
        found = ring.times(self._cliques(order - 1, matrix, inner), weights[top])
        sums[near] += found
        sums[top] += ring.scaled(ring.reduced(found.sum()), 1, order - 1)


class ProductRunner(BaseRunner):
    program: ProductProgram

    def __init__(self, program: ProductProgram, n: int, ring: Ring) -> None:
        self.program, self.n, self.m, self.ring = program, n, 0, ring
        blocks = -(-n // int(max(min(_BLOCK_ROWS, _BLOCK_WORK / n**2), 1)))
        #: BLAS may round a row otherwise in another block, so the blocks depend on nothing but n.
        self.block = -(-n // (blocks + blocks % 2 * (n > _BLOCK_ROWS)))

    def thread(self, stop: NDArray[np.uint8]) -> "_ProductThread":
        return _ProductThread(self, stop)

    def thread_bytes(self) -> int:
        kernels = (kernel for kernel in self.program.kernels if isinstance(kernel, ProductKernel))
        inner = frozenset[Small]().union(*(kernel.inner for kernel in kernels))
        depth = max((len(tensor.roots) - 1 for tensor in inner), default=1)
        matrices = sum(len(tensor.roots) > 2 for tensor in inner) + _TEMPORARIES * max(depth, 1)
        return 8 * self.n**2 * matrices


class _ProductThread(NamedTuple):
    runner: ProductRunner
    stop: NDArray[np.uint8]

    def bind(self, kernels: Sequence[Kernel], tables: Tables) -> Run:
        evaluator, block = Evaluator(self.runner, tables, self.stop), self.runner.block
        contractions = self.runner.program.plan.contractions
        tensors = [kernel.tensor for kernel in kernels if isinstance(kernel, ProductKernel)]
        sliced = [each for each in tensors if contractions[each].method is Method.SLICES]
        cliques = [each for each in tensors if contractions[each].method is Method.CLIQUES]
        in_blocks = [each for each in tensors if each not in sliced + cliques]

        def fill(own: list[Small], rows: slice) -> None:
            for tensor in own if not self.stop[0] else ():
                out = evaluator.value(tensor)[rows]
                out[:] = evaluator.rows(tensor, (), rows, out)

        def run(anchors: range) -> None:
            with one_thread():
                # A block belongs to the range that holds its first row.
                for first in range(anchors.start + -anchors.start % block, anchors.stop, block):
                    fill(in_blocks, slice(first, first + block))
                for anchor in anchors if sliced else ():
                    fill(sliced, slice(anchor, anchor + 1))
                fill(cliques, slice(anchors.start, anchors.stop))

        return run
