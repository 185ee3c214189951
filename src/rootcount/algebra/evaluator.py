"""Evaluate a matrix expression on a graph exactly, with sparse int64 matrices.

Dense matrices such as 1 - B, outer products and Kronecker products are *implicit*: inside an
entry-wise product they are never built, but only read where the other factors are non-zero. Each
step first bounds its memory and its values, and raises `MemoryError` or `OverflowError` if they
would not fit.
"""

from math import prod

import numpy as np
from scipy.sparse import csr_array, eye_array, kron

from rootcount.algebra import expression as ex
from rootcount.algebra.expression import Expression
from rootcount.graph.graph import Graph, arc_ends
from rootcount.results.connection import checked
from rootcount.results.connection.checked import Matrix, require_fit
from rootcount.results.connection.indexing import Ints
from rootcount.results.connection.limits import ENTRY_BYTES, WORKING_BYTES, require_room
from rootcount.system.integers import peak


def is_implicit(node: Expression) -> bool:
    """Whether the matrix is far larger than its operands, and so is best read entry by entry."""
    match node:
        case ex.Ones() | ex.Kronecker():
            return True
        case ex.Product(left, _):
            return not left.shape[1]
        case ex.Entrywise(factors):
            return all(map(is_implicit, factors))
    return any(map(is_implicit, node.operands))


class Evaluator:
    """Evaluates expressions on one graph, and caches the values of shared subexpressions."""

    def __init__(self, graph: Graph, budget: int) -> None:
        self._graph = graph
        self._budget = budget
        graphs = 1 if graph.parts is None else len(graph.parts) - 1
        self._lengths = {"vertex": graph.n, "arc": 2 * graph.m, "graph": graphs}
        self._cache: dict[Expression, Matrix] = {}
        self._cached_bytes = 0

    def shape(self, node: Expression) -> tuple[int, int]:
        height, width = (prod(self._lengths[index] for index in axis) for axis in node.shape)
        return height, width

    def dense(self, node: Expression) -> Ints:
        """Evaluate an expression to a dense array. Only named subexpressions stay cached."""
        self._reserve(prod(self.shape(node)) * np.dtype(np.int64).itemsize)
        values = self.matrix(node).toarray()
        self._cache = {k: value for k, value in self._cache.items() if isinstance(k, ex.Named)}
        self._cached_bytes = sum(map(_bytes, self._cache.values()))
        return values

    def matrix(self, node: Expression) -> Matrix:
        """Evaluate an expression to a sparse matrix, which the caller must not change."""
        if (value := self._cache.get(node)) is None:
            value = self._cache[node] = self._compute(node)
            self._cached_bytes += _bytes(value)
        return value

    def _reserve(self, needed: int) -> None:
        require_room(needed, self._budget)
        if self._cached_bytes + needed > self._budget:
            self._cache, self._cached_bytes = {}, 0

    def _reserve_for(self, node: Expression, entries: int, each: int = WORKING_BYTES) -> None:
        # SciPy keeps a pointer per row, and its products a workspace per column.
        self._reserve(entries * each + sum(self.shape(node)) * ENTRY_BYTES)

    def _compute(self, node: Expression) -> Matrix:
        match node:
            case ex.Named(definition):
                return self._compute(definition)
            case ex.Constant():
                return self._constant(node)
            case ex.Product(left, right):
                return self._product(node, self.matrix(left), self.matrix(right))
            case ex.Entrywise(factors):
                return self._entrywise(node, factors)
            case ex.Combination():
                return self._combination(node)
            case ex.Kronecker(left, right):
                self._reserve_for(node, self._entries(node))
                x, y = self.matrix(left), self.matrix(right)
                require_fit(peak(x.data) * peak(y.data))
                return csr_array(kron(x, y, format="csr").astype(np.int64, copy=False))
        assert isinstance(node, ex.Unary)
        return self._unary(node, self.matrix(node.operand))

    def _constant(self, node: ex.Constant) -> Matrix:
        graph, shape = self._graph, self.shape(node)
        tails, heads = arc_ends(graph).T
        numbers = np.arange(len(tails))
        match node:
            case ex.Ones():
                self._reserve_for(node, prod(shape))
                return csr_array(np.ones(shape, dtype=np.int64))
            case ex.Identity():
                return csr_array(eye_array(shape[0], dtype=np.int64))
            case ex.Adjacency():
                return _ones_at(tails, heads, shape)
            case ex.Incidence():
                starts = [0] if graph.parts is None else graph.parts
                graphs = np.searchsorted(starts, tails, side="right") - 1
                return _ones_at(tails if node.rows == ex.VERTEX else graphs, numbers, shape)
        self._reserve_for(node, int(np.bincount(tails)[heads].sum()), 2 * ENTRY_BYTES)
        entering = _ones_at(numbers, heads, (len(tails), graph.n))
        leaving = _ones_at(tails, numbers, (graph.n, len(tails)))
        return (entering @ leaving).sorted_indices() - _ones_at(numbers, numbers ^ 1, shape)

    def _product(self, node: Expression, left: Matrix, right: Matrix) -> Matrix:
        self._reserve_for(node, checked.product_entries(left, right), ENTRY_BYTES)
        return checked.product(left, right)

    def _entrywise(self, node: Expression, factors: tuple[Expression, ...]) -> Matrix:
        first, *others = sorted(factors, key=lambda each: (is_implicit(each), self._entries(each)))
        value = self.matrix(first)
        for factor in others:
            other = None if is_implicit(factor) else self.matrix(factor)
            if other is not None and peak(value.data) * peak(other.data) <= checked.INT64_MAX:
                self._reserve_for(node, value.nnz + other.nnz, ENTRY_BYTES)
                value = csr_array(value.multiply(other)).copy()  # the copy frees spare room
            else:
                self._reserve_for(node, value.nnz)
                rows, cols = _positions(value)
                value = _with_data(value, checked.times(value.data, self._at(factor, rows, cols)))
        return value

    def _combination(self, node: ex.Combination) -> Matrix:
        self._reserve_for(node, 0)
        total: Matrix = csr_array(self.shape(node), dtype=np.int64)
        for coefficient, term in node.terms:
            value = self.matrix(term)
            self._reserve_for(node, total.nnz + value.nnz, 2 * ENTRY_BYTES)
            require_fit(peak(total.data) + abs(coefficient) * peak(value.data))
            total = total + coefficient * value
        return _with_data(total, checked.divided(total.data, node.divisor))

    def _unary(self, node: ex.Unary, value: Matrix) -> Matrix:
        self._reserve_for(node, value.nnz)
        match node:
            case ex.Transpose():
                return csr_array(value.T)
            case ex.ReversedRows():
                return value[np.arange(value.shape[0]) ^ 1]
            case ex.ReversedColumns():
                parts = value.data.copy(), value.indices ^ 1, value.indptr
                return csr_array(parts, shape=value.shape)
            case ex.Binomial(_, k):
                return _with_data(value, checked.binomial(value.data, k))
        assert isinstance(node, ex.Vec)
        rows, cols = _positions(value)
        places = rows * value.shape[1] + cols
        return checked.csr_of(value.data, places, np.zeros_like(rows), self.shape(node))

    def _entries(self, node: Expression) -> int:
        """An upper bound on the non-zero entries of `node`, without building implicit matrices."""
        if not is_implicit(node):
            return self.matrix(node).nnz
        sizes = [self._entries(operand) for operand in node.operands]
        match node:
            case ex.Ones():
                return prod(self.shape(node))
            case ex.Kronecker() | ex.Product():
                return prod(sizes)
            case ex.Entrywise():
                return min(sizes)
        return min(sum(sizes), prod(self.shape(node)))

    def _at(self, node: Expression, rows: Ints, cols: Ints) -> Ints:
        """The expression's entries at the given positions, without building implicit matrices."""
        if not len(rows):
            return np.zeros(0, dtype=np.int64)
        if is_implicit(node):
            match node:
                case ex.Ones():
                    return np.ones_like(rows)
                case ex.Named(definition):
                    return self._at(definition, rows, cols)
                case ex.Transpose(operand):
                    return self._at(operand, cols, rows)
                case ex.Product(left, right):
                    only = np.zeros_like(rows)
                    return checked.times(self._at(left, rows, only), self._at(right, only, cols))
                case ex.Kronecker(left, right):
                    height, width = self.shape(right)
                    outer = self._at(left, rows // height, cols // width)
                    return checked.times(outer, self._at(right, rows % height, cols % width))
                case ex.Entrywise(factors):
                    values = np.ones_like(rows)
                    for factor in factors:
                        values = checked.times(values, self._at(factor, rows, cols))
                    return values
                case ex.Combination(terms, divisor):
                    values = np.zeros_like(rows)
                    for coefficient, term in terms:
                        more = self._at(term, rows, cols)
                        require_fit(peak(values) + abs(coefficient) * peak(more))
                        values += coefficient * more
                    return checked.divided(values, divisor)
        value = self.matrix(node)
        if 1 in value.shape:
            return value.toarray()[rows, cols]
        return np.asarray(value[rows, cols], dtype=np.int64).ravel()


def _ones_at(rows: Ints, cols: Ints, shape: tuple[int, int]) -> Matrix:
    return checked.csr_of(np.ones(len(rows), dtype=np.int64), rows, cols, shape)


def _positions(value: Matrix) -> tuple[Ints, Ints]:
    rows = np.repeat(np.arange(value.shape[0], dtype=np.int64), np.diff(value.indptr))
    return rows, value.indices.astype(np.int64)


def _with_data(value: Matrix, data: Ints) -> Matrix:
    result: Matrix = csr_array((data, value.indices.copy(), value.indptr.copy()), value.shape)
    result.eliminate_zeros()
    return result


def _bytes(value: Matrix) -> int:
    return value.data.nbytes + value.indices.nbytes + value.indptr.nbytes
