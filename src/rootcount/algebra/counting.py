"""Evaluate the paper's named formulas on a graph, giving counts or matrices (Theorem 2)."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from types import ModuleType
from typing import Any, Literal

import numpy as np

from rootcount.algebra import notation
from rootcount.algebra.evaluator import Evaluator
from rootcount.algebra.expression import ARC, Expression, Named
from rootcount.algebra.general import order_six_formula
from rootcount.algebra.published import per_arc, per_graph, per_vertex
from rootcount.errors import InputError
from rootcount.graph.graph import Graph, arc_ends
from rootcount.patterns.counting import PLAIN
from rootcount.patterns.pattern import Pattern
from rootcount.patterns.small import Small
from rootcount.patterns.syntax import PatternLike, VertexNames, as_pattern, require_plain
from rootcount.readers.inputs import as_graph
from rootcount.results.block import Block
from rootcount.results.connection import checked, limits
from rootcount.results.connection.indexing import Ints
from rootcount.results.connection.limits import as_limit_error, budget, count_call
from rootcount.results.counts import Counts
from rootcount.results.rows import Rows

Per = Literal["vertex", "arc", "graph"]


def _named(module: ModuleType, counts: bool) -> dict[str, Named]:
    found = vars(module).items()
    return {k: v for k, v in found if isinstance(v, Named) and bool(v.walks) == counts}


_FORMULAS: dict[Per, dict[str, Named]] = {
    "vertex": _named(per_vertex, counts=True),
    "arc": _named(per_arc, counts=True),
    "graph": _named(per_graph, counts=True),
}
_ROOTS = {"vertex": ["a"], "arc": ["a", "b"], "graph": []}
_MATRICES = {k: v for k, v in _named(notation, counts=False).items() if k.startswith("B")}
_POWERS = [notation.B, notation.B2, notation.B3, notation.B4, notation.B5, notation.B6]


def names(per: Per = "vertex") -> list[str]:
    """List the names of the published formulas, in the order in which the paper prints them.

    `per` is "vertex", "arc" or "graph", for the formulas rooted at a vertex, at an arc or nowhere.

    >>> names("arc")[:5]
    ['P3a', 'P3b', 'K3', 'X11', 'X21']
    """
    if not isinstance(per, str) or per not in _FORMULAS:
        hint = "; the paper's edge roots are arcs" if str(per) == "edge" else ""
        raise InputError(f"per must be 'vertex', 'arc' or 'graph', not {per!r}{hint}")
    return list(_FORMULAS[per])


def pattern(name: str, per: Per | None = None) -> Pattern:
    """Return the rooted `Pattern` that a published formula counts.

    `name` is one of `names(per)`, and `per` is as in `evaluate`.

    >>> pattern("X43", per="arc")
    <Pattern X43: a-b-c-a c-d at a,b>
    """
    per = _default_per([name]) if per is None else per
    if name not in names(per):
        raise _unknown(name, per)
    walks = as_pattern(_FORMULAS[per][name].walks)
    number = ["abcdefghi".index(vertex) for vertex in walks.vertices]
    edges = tuple((number[u], number[v]) for u, v in walks.edges)
    return replace(as_pattern(Pattern(walks.order, edges), _ROOTS[per]), name=name)


def evaluate(
    graph: Any,
    name: str | Iterable[str] | None = None,
    per: Per | None = None,
    *,
    memory: int | str | None = None,
) -> Counts:
    """Count patterns in `graph` with the paper's published formulas.

    Returns `Counts` with a column for each formula. Copies need not be induced.

    - `name` is one of `names(per)`, a list of them, or None for all.
    - `per` says what a row stands for: "vertex", "arc" or "graph". It defaults to "graph" for the
      totals F1 to F35 and C3 to C9, and otherwise to "vertex".
    - `memory` is the most that a step may need, in bytes or as text such as "8G". By default it is
      half of what is free. A step that needs more, or may exceed int64, raises `LimitError`.

    >>> import networkx as nx
    >>> evaluate(nx.star_graph(3), "X31", per="arc")["X31"].tolist()
    [1, 0, 1, 0, 1, 0]
    >>> evaluate(nx.petersen_graph(), ["C5", "C9"]).values.tolist()
    [[12, 20]]
    """
    if name is None:
        name = names("vertex" if per is None else per)
    wanted = list(name) if isinstance(name, Iterable) and not isinstance(name, str) else [name]
    if not wanted:
        raise InputError("the list of formulas is empty; rootcount.algebra.names() has them all")
    per = _default_per(wanted) if per is None else per
    patterns = list({found.name: found for found in (pattern(x, per) for x in wanted)}.values())
    graph, limit = as_graph(graph), budget(memory)
    evaluator, entries = Evaluator(graph, limit), _power_entries(graph)
    # Every formula is sized before the first is computed, so that a refusal comes at once.
    for found in patterns:
        with as_limit_error(found.name, count_call(found)):
            _require_powers(_FORMULAS[per][found.name], entries, limit)
    columns = []
    for found in patterns:
        with as_limit_error(found.name, count_call(found)):
            columns.append(evaluator.dense(_FORMULAS[per][found.name])[:, 0])
    return _counts(graph, per, [found.name for found in patterns], patterns, columns)


def order_six(
    graph: Any,
    pattern: PatternLike,
    roots: VertexNames | None = None,
    *,
    memory: int | str | None = None,
) -> Counts:
    """Count a connected `pattern` of 6 vertices at each arc, with the paper's general formula.

    Returns `Counts` with the column "count". `roots` are the ends of an edge; a census column such
    as "a500" has its own. If the other four vertices have a perfect matching, the matrices are
    indexed by arcs. Otherwise they are indexed by pairs of vertices and can have n⁴ entries.
    `graph` and `memory` are as in `evaluate`.

    >>> import networkx as nx
    >>> order_six(nx.complete_graph(7), "K6", roots=["a", "b"])["count"][:3].tolist()
    [5, 5, 5]
    """
    found = as_pattern(pattern, roots)
    require_plain(pattern, found, "the order-6 formula")
    small = Small.of(found.order, found.edges, found.roots)
    if found.order != 6:
        raise InputError(f"the order-6 formula needs 6 vertices, and the pattern has {found.order}")
    if len(found.roots) != 2 or found.per_edge or not small.adjacent(*found.roots):
        raise InputError("the order-6 formula needs an arc as its root: give two adjacent roots")
    if not small.connected:
        raise InputError("the order-6 formula needs a connected pattern")
    graph, limit, formula = as_graph(graph), budget(memory), order_six_formula(small)
    with as_limit_error("the order-6 formula", count_call(found)):
        _require_powers(formula, _power_entries(graph), limit)
        column = Evaluator(graph, limit).dense(formula)[:, 0]
    if formula.shape[0] != ARC:
        column = column[arc_ends(graph) @ [graph.n, 1]]
    return _counts(graph, "arc", ["count"], [found], [column])


def non_backtracking(graph: Any, *, memory: int | str | None = None) -> checked.Matrix:
    """Return the non-backtracking matrix B of `graph`, as a SciPy sparse array indexed by arcs.

    An entry is 1 where the row's arc (a, b) leads on to the column's arc (b, c), and c is not a.
    Arc 2i is edge i, and arc 2i + 1 its reverse. `memory` is as in `evaluate`.

    >>> import networkx as nx
    >>> non_backtracking(nx.path_graph(3)).toarray().tolist()
    [[0, 0, 1, 0], [0, 0, 0, 0], [0, 0, 0, 0], [0, 1, 0, 0]]
    """
    return matrix(graph, "B", memory=memory)


def matrix(graph: Any, name: str, *, memory: int | str | None = None) -> checked.Matrix:
    """Return one of the paper's matrices for `graph`, as a SciPy sparse array indexed by arcs.

    `name` is a power of B ("B2" to "B6"), or a derived matrix such as "Btri". The manual's page on
    the paper pairs the names with the paper's symbols. `memory` is as in `evaluate`.

    >>> import networkx as nx
    >>> int(matrix(nx.complete_graph(4), "Bk4").sum())
    24
    """
    if not isinstance(name, str) or name not in _MATRICES:
        raise InputError(f"there is no matrix {name!r}; the matrices are {', '.join(_MATRICES)}")
    graph, limit = as_graph(graph), budget(memory)
    with as_limit_error(name, "rootcount.census or rootcount.count, which store no such matrix"):
        _require_powers(_MATRICES[name], _power_entries(graph), limit)
        return Evaluator(graph, limit).matrix(_MATRICES[name]).sorted_indices()


def _default_per(wanted: Sequence[Any]) -> Per:
    return "graph" if wanted[0] in names("graph") else "vertex"


def _unknown(name: Any, per: Per) -> InputError:
    if others := [repr(other) for other in _FORMULAS if name in names(other)]:
        return InputError(f"{name} has no formula per {per}; use per={' or per='.join(others)}")
    close = get_close_matches(str(name).upper(), names(per), n=1)
    hint = f" (did you mean {close[0]}?)" if close else ""
    return InputError(
        f"there is no formula {name!r}{hint}; rootcount.algebra.names({per!r}) lists them"
    )


def _power_entries(graph: Graph) -> list[int]:
    """For each power of B up to the sixth, an upper bound on its number of non-zero entries."""
    tails, heads = arc_ends(graph).T
    walks, entries = np.ones(len(tails), dtype=np.int64), []
    for _ in _POWERS:
        onward = checked.summed(walks, tails, graph.n)[heads] - walks[np.arange(len(walks)) ^ 1]
        walks = np.minimum(onward, len(walks))
        entries.append(int(walks.sum()))
    return entries


def _require_powers(formula: Expression, entries: list[int], limit: int) -> None:
    cited = {node for node in formula.walk() if isinstance(node, Named)}
    needed = sum(count for power, count in zip(_POWERS, entries, strict=True) if power in cited)
    limits.require_room(needed * limits.ENTRY_BYTES, limit)


def _counts(
    graph: Graph, per: str, headings: list[str], patterns: list[Pattern], columns: list[Ints]
) -> Counts:
    table = np.array(columns, dtype=np.int64).T
    return Counts(Block(Rows(graph, per), tuple(headings), tuple(patterns), PLAIN, table, {}))
