"""`motif_matrix`: for each two vertices, the copies of a pattern that hold both.

Such a copy has the two at an ordered pair of the pattern's vertices, which is fixed but for the
pattern's symmetries. So the matrix is the sum of one connection matrix for each *orbit* of ordered
pairs. A sum over all pairs would count a copy once for each pair in its orbit.
"""

from collections import Counter
from dataclasses import replace
from itertools import combinations
from typing import Any, Unpack

import numpy as np

from rootcount.analysis.arguments import for_part, one_graph
from rootcount.analysis.result import Result, Summary, label_cell
from rootcount.errors import InputError, LimitError
from rootcount.graph.graph import Graph
from rootcount.patterns.counting import Counting, Weighted
from rootcount.patterns.pattern import Pattern
from rootcount.patterns.symmetry import generators, orbit
from rootcount.patterns.syntax import PatternLike, as_pattern
from rootcount.queries.binding import bind_to_graph
from rootcount.queries.question import Question, type_sources_of
from rootcount.queries.request import CountRequest
from rootcount.results.connection.checked import INT64_MAX, Matrix, csr_of
from rootcount.results.estimate import Estimate
from rootcount.results.preview import number, top_indices
from rootcount.run.options import Consumer, Options, settle
from rootcount.system.atomic import PathName, check_not_input
from rootcount.system.integers import peak
from rootcount.system.memory import Budget
from rootcount.system.notes import counted
from rootcount.write.columns import Columns, Key

_LISTED = 10
#: The memory for an entry of a sparse matrix, and for one of the result with its table.
_ENTRY_BYTES, _RESULT_BYTES = 12, 64
_TOO_LARGE = "an entry of this matrix passes 2**63 - 1"


class MotifMatrix(Result):
    """The result of `motif_matrix`: for each two vertices, the number of copies that hold both.

    `matrix` is the symmetric sparse matrix. As a table, for `to_pandas` and `write`, it has a row
    per non-zero entry, with the column `count`.
    """

    #: A SciPy sparse array of int64, vertices by vertices. Most weighted ones hold float64.
    matrix: Matrix
    #: The vertex of each row and column of `matrix`.
    labels: list[Any]
    #: The pattern whose copies were counted.
    pattern: Pattern
    #: Whether only induced copies were counted.
    induced: bool
    #: The value that each copy adds in place of 1, such as "product", or None.
    weighted: str | None

    def __init__(self, graph: Graph, matrix: Matrix, question: Question) -> None:
        matrix.sort_indices()
        entries = matrix.tocoo(copy=False)
        keys = [Key(graph.labels, side.astype(np.int64)) for side in (entries.row, entries.col)]
        table = Columns(("source", "target", "count"), keys, [entries.data.copy()])
        super().__init__(table, graph.origin.paths)
        self.matrix, self.labels, (self.pattern,) = matrix, graph.labels.tolist(), question.patterns
        self.induced, self.weighted = question.counting.induced, question.weighted
        self._counting = question.counting

    def _write(self, path: PathName, raw_labels: bool) -> None:
        """Write Matrix Market with its labels, or a table, as a connection matrix does."""
        from rootcount.write.endings import MATRIX_ENDINGS, ending_of
        from rootcount.write.matrix_market import write_matrix_market
        from rootcount.write.table import write_table

        check_not_input(path, self._inputs)
        if ending_of(path, MATRIX_ENDINGS) != ".mtx":
            write_table([self._table], path, self._description(), {}, raw_labels=raw_labels)
            return
        places = np.arange(len(self.labels), dtype=np.int64)
        keys = [Key(places + 1, places), Key(self._table.keys[0].labels, places)]
        sides = Columns(("row", "vertex"), keys, []), Columns(("col", "vertex"), keys, [])
        about = {"pattern": str(self.pattern), "entries": "the copies that hold both vertices"}
        about["induced"] = str(self.induced).lower()
        if self.weighted:
            about["weighted"] = self.weighted
        write_matrix_market(self.matrix, path, about, sides, raw_labels=raw_labels)

    def _summary(self) -> Summary:
        size, filled = len(self.labels), counted(len(self), "non-zero entry", "non-zero entries")
        does = f"sums the {self.weighted} of" if self.weighted else "counts"
        remark = (
            f"An entry {does} the copies of {label_cell(self.pattern)} that hold both vertices."
        )
        sources, targets = self._table.keys
        upper = np.flatnonzero(sources.at < targets.at)  # each entry without its mirror image
        top = upper[top_indices(abs(self["count"][upper]), _LISTED)]
        grid = self._preview(top, lambda value: number(value, ","), of=len(upper))
        headline = f"a {size:,} x {size:,} matrix with {filled}; {self._counting}"
        return Summary(headline, grid, labels=2, remarks=(remark, "The largest come first."))


def motif_matrix(
    graph: Any,
    pattern: PatternLike,
    induced: bool = False,
    *,
    weighted: Weighted | None = None,
    strict: bool = False,
    **options: Unpack[Options],
) -> MotifMatrix:
    """Count, for each two vertices, the copies of `pattern` that hold both, adjacent or not.

    It returns a `MotifMatrix`, whose `matrix` is the one that motif-based clustering uses. `graph`,
    `induced`, `weighted`, `strict` and the `options` are as for `count`.

    >>> import networkx as nx, rootcount as rc
    >>> rc.motif_matrix(nx.path_graph(4), "a-b-c").matrix.toarray().tolist()
    [[0, 1, 1, 0], [1, 0, 2, 1], [1, 2, 0, 1], [0, 1, 1, 0]]
    """
    question, parts = _parts(graph, pattern, induced, weighted, strict, options)
    graph, empty = parts[0][0].graph, np.zeros(0, np.int64)
    total = csr_of(empty, empty, empty, (graph.n, graph.n))
    for request, mirrored in parts:
        found = request.table(Consumer(fixed=_ENTRY_BYTES * total.nnz))
        if found.wide:
            raise LimitError(_TOO_LARGE)
        needed = _RESULT_BYTES * (total.nnz + (1 + mirrored) * len(found.rows))
        Budget(request.settings.memory).require(needed, "this matrix", "choose a denser pattern")
        rows, cols = found.rows.vertices().T
        for side, other in [(rows, cols), (cols, rows)][: 1 + mirrored]:
            total = _added(total, csr_of(found.column(0), side, other, total.shape))
    return MotifMatrix(graph, total, question)


def _added(first: Matrix, second: Matrix) -> Matrix:
    """The sum of two matrices. Raises `LimitError` if an entry overflows."""
    total = first + second
    if not np.isfinite(total.data).all():
        raise LimitError("an entry of this matrix passes the largest float; rescale the weights")
    if total.dtype != np.float64 and peak(first.data) + peak(second.data) > INT64_MAX:
        # A sum that wrapped is off by 2**64, which floats cannot miss.
        rough = first.astype(float) + second.astype(float) - total.astype(float)
        if abs(rough.data).max(initial=0) > INT64_MAX:
            raise LimitError(_TOO_LARGE)
    return total


def predict(**arguments: Any) -> Estimate:
    """Estimate the cost of `motif_matrix(**arguments)`."""
    parts = _parts(**arguments)[1]
    each = [request.estimate(Consumer()) for request, _ in parts]
    counting, n = [one.seconds - one.compiling_seconds for one in each], parts[0][0].graph.n
    # Where orbits share pairs of vertices, the rows are fewer than this.
    rows = sum(one.rows * (1 + mirrored) for one, (_, mirrored) in zip(each, parts, strict=True))
    rows, atoms = min(rows, n * (n - 1)), Counter[str]()
    for one, seconds in zip(each, counting, strict=True):
        atoms.update({atom: share * seconds / sum(counting) for atom, share in one.atoms.items()})
    return replace(
        max(each, key=lambda one: one.temporary_bytes),
        seconds=sum(one.seconds for one in each),
        compiling_seconds=sum(one.compiling_seconds for one in each),  # a program for each orbit
        at_least=any(one.at_least for one in each),
        memory_bytes=max(one.memory_bytes for one in each) + _RESULT_BYTES * rows,
        rows=rows,
        atoms=dict(atoms.most_common()),
    )


def ask_together(pattern: PatternLike, induced: bool, weighted: Weighted | None) -> Question:
    if (whole := as_pattern(pattern, roots=())).order < 2:
        raise InputError("a pattern of one vertex holds no two vertices together")
    graphs = type_sources_of([pattern])
    return Question((whole,), ("count",), Counting.of(induced, weighted), type_sources=graphs)


def _parts(
    graph: Any,
    pattern: PatternLike,
    induced: bool,
    weighted: Weighted | None,
    strict: bool,
    options: Options,
) -> tuple[Question, list[tuple[CountRequest, bool]]]:
    """The question, and a request per orbit of vertex pairs with whether to add its transpose."""
    question, settings = ask_together(pattern, induced, weighted), settle(options)
    needs = {"directed": question.directed or None, "weighted": bool(question.weighted)}
    question = bind_to_graph(question, graph := one_graph("a motif matrix", graph, strict, **needs))
    (whole,), moves = question.patterns, generators(question.query.patterns[0])
    parts, seen = list[tuple[CountRequest, bool]](), set[tuple[int, ...]]()
    for a, b in combinations(range(whole.order), 2):
        if not seen & {(a, b), (b, a)}:
            seen.update(orbit((a, b), moves, lambda pair, move: (move[pair[0]], move[pair[1]])))
            rooted = replace(question, patterns=(replace(whole, roots=(a, b)),), keys=("a", "b"))
            request = CountRequest(rooted, graph, for_part(settings, len(parts)))
            parts.append((request, (b, a) not in seen))
    return question, parts
