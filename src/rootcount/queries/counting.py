"""The counting functions: `census`, `count`, `cycles` and `connection_matrix`."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Any, Unpack

from rootcount.graph.graph import Graph
from rootcount.patterns.counting import Counting, Weighted
from rootcount.patterns.named import Patterns
from rootcount.patterns.syntax import PatternLike, VertexNames
from rootcount.queries.binding import bind_to_graph, has_directions
from rootcount.queries.question import (
    CyclesPer,
    Per,
    Question,
    ask_census,
    ask_count,
    ask_cycles,
    ask_matrix,
)
from rootcount.queries.request import CountRequest
from rootcount.readers.inputs import as_graph
from rootcount.results.counts import Counts
from rootcount.run.options import Consumer, Options, settle
from rootcount.run.progress import Progress
from rootcount.system.values import as_flag

if TYPE_CHECKING:
    from rootcount.results.connection.matrix import ConnectionMatrix
    from rootcount.results.estimate import Estimate


def census(
    graph: Any,
    order: int | None = None,
    per: Per = "vertex",
    induced: bool = False,
    columns: str | Iterable[str] | None = None,
    *,
    directed: bool | None = None,
    typed: bool | None = None,
    weighted: Weighted | None = None,
    strict: bool = False,
    **options: Unpack[Options],
) -> Counts:
    """Count every connected pattern of up to `order` vertices.

    Returns `Counts`, a table with a column for each pattern.

    - `graph` is a `Graph`, or anything that `read` takes, such as a path or a NetworkX graph.
    - `order` is 3 to 7, and by default 5.
    - `per` says what a row stands for: "vertex" or "graph", or up to order 6, "edge" or "arc".
    - `induced` counts only copies with no further edge among their vertices (graphlets). Only then
      do the counts equal ORCA's.
    - `columns` names the only columns to compute, as in `["o3", "o14"]`.
    - `directed` counts patterns with arrows, of order 3 or 4 (the default), per vertex or graph. By
      default it is true for directed `columns`, and for a `Graph` that was read as directed.
    - `typed` gives the patterns' vertices and edges every type that the graph was read with. The
      order is then 3 (the default) or 4, and a column is named by its pattern as text. A two-mode
      graph with no other types goes to order 6, with columns such as np1 or m1.
    - `weighted` adds a value for each copy in place of 1: the "product" of its weights, its
      "intensity" (their geometric mean) or its "probability". The order is then at most 5: at most
      4 if induced, and 3 with arrows or types.
    - `strict` refuses loops, repeated edges, directions and weights, instead of dropping them.
    - `options` change no count. They are `threads`, `progress`, `memory` (bytes, or text such as
      "8G"), `checkpoint` (a folder to resume from) and `client` (a Dask client).

    >>> import networkx as nx, rootcount as rc
    >>> counts = rc.census(nx.wheel_graph(6), order=4)
    >>> counts["o3"].tolist()  # triangles
    [5, 2, 2, 2, 2, 2]
    """
    question = ask_census(
        order, per, Counting.of(induced, weighted), columns, directed, has_directions(graph), typed
    )
    return _request(question, graph, strict, options).counts()


def count(
    graph: Any,
    pattern: Patterns,
    roots: VertexNames | None = None,
    induced: bool = False,
    *,
    weighted: Weighted | None = None,
    homomorphisms: bool = False,
    strict: bool = False,
    **options: Unpack[Options],
) -> Counts:
    """Count the copies of a pattern, in the whole graph or at each placement of its roots.

    Returns `Counts` with the column "count". Without roots it has one row. With one root it has a
    row for each vertex, and with several a row for each tuple of vertices that has a copy.

    - `pattern` has up to 10 vertices. It is text such as `"a-b-c-a"` or `"a->b->c"`, a name such as
      "triangle", a list of edges or a NetworkX graph. If it has an arrow, a file or object is read
      as directed. A dict of patterns is counted in one pass, and its keys name the columns.
    - `roots` names some of the pattern's vertices, as in `"a"` or `["a", "c"]`. `roots="each"`
      gives a column, such as "count@a", for each orbit of the pattern's vertices.
    - `homomorphisms` counts every map that sends edges to edges, one-to-one or not, and does not
      divide by the pattern's automorphisms.
    - `graph`, `induced`, `weighted`, `strict` and `options` are as for `census`.

    >>> import networkx as nx, rootcount as rc
    >>> counts = rc.count(nx.cycle_graph("wxyz"), "a-b-c", roots=["a", "c"])
    >>> counts.rows, counts["count"].tolist()
    ([('w', 'y'), ('x', 'z'), ('y', 'w'), ('z', 'x')], [2, 2, 2, 2])
    >>> genes = nx.DiGraph(["xy", "xz", "yz"])
    >>> rc.count(genes, {"loop": "a->b->c->a", "ffl": "030T"}, roots="a").values.tolist()
    [[0, 1], [0, 0], [0, 0]]
    """
    question = ask_count(pattern, roots, Counting.of(induced, weighted, homomorphisms))
    return _request(question, graph, strict, options).counts()


def cycles(
    graph: Any,
    max_length: int = 9,
    per: CyclesPer = "graph",
    induced: bool = False,
    *,
    directed: bool | None = None,
    weighted: Weighted | None = None,
    strict: bool = False,
    **options: Unpack[Options],
) -> Counts:
    """Count the cycles of each length from 3 to `max_length`, which is at most 24.

    Returns `Counts` with the columns C3, C4 and so on. `per` says what a row stands for: "graph",
    "vertex" or "edge". `induced` counts only cycles without chords. With `directed`, which is the
    default for a `Graph` that was read as directed, a cycle must follow the arcs.

    `graph`, `weighted`, `strict` and `options` are as for `census`.

    >>> import networkx as nx, rootcount as rc
    >>> rc.cycles(nx.petersen_graph(), max_length=6).values.tolist()
    [[0, 0, 12, 10]]
    """
    question = ask_cycles(
        max_length, per, Counting.of(induced, weighted), directed, has_directions(graph)
    )
    return _request(question, graph, strict, options).counts()


def connection_matrix(
    graph: Any,
    pattern: PatternLike,
    rows: VertexNames | None = None,
    cols: VertexNames | None = None,
    induced: bool = False,
    *,
    weighted: Weighted | None = None,
    strict: bool = False,
    **options: Unpack[Options],
) -> "ConnectionMatrix":
    """Count a pattern's copies into a sparse matrix, indexed by where its roots lie.

    Returns a `ConnectionMatrix`. `rows` and `cols` name vertices of the `pattern`. With one each,
    the entry (u, v) counts the copies that have the row root at u and the column root at v. The two
    may be empty, overlap, and repeat a root. If neither is given, a census column or a `Pattern`
    has its own roots as the rows.

    `graph`, `induced`, `weighted`, `strict` and `options` are as for `count`.

    >>> import networkx as nx, rootcount as rc
    >>> k = rc.connection_matrix(nx.diamond_graph(), "triangle", rows=["a"], cols=["b"])
    >>> k.matrix.toarray().tolist()
    [[0, 1, 1, 0], [1, 0, 2, 1], [1, 2, 0, 1], [0, 1, 1, 0]]
    """
    question = ask_matrix(pattern, rows, cols, Counting.of(induced, weighted))
    return _request(question, graph, strict, options).matrix(Consumer())


def predict(ask: Callable[..., Question], /, **arguments: Any) -> "Estimate":
    """Predict the cost of calling a counting function. `ask` is that function's argument parser."""
    graph, strict, options = map(arguments.pop, ("graph", "strict", "options"))
    if "directed" in arguments:
        arguments["has_directions"] = has_directions(graph)
    how = {name: arguments.pop(name) for name in Counting._fields if name in arguments}
    question = ask(counting=Counting.of(**how), **arguments)
    return _request(question, graph, strict, options).estimate(Consumer())


def _request(question: Question, graph: Any, strict: bool, options: Options) -> CountRequest:
    # Reading can take long, so the other arguments are checked first.
    settings = settle(options)
    strict, weighted = as_flag("strict", strict), bool(question.weighted)
    directed = question.directed or None
    # A `Graph` needs no reading, and a progress bar would slow a call on a small one.
    with Progress(settings.progress and not isinstance(graph, Graph)) as bar:
        tick = partial(bar, "Reading")
        host = as_graph(graph, strict=strict, tick=tick, directed=directed, weighted=weighted)
    return CountRequest(bind_to_graph(question, host), host, settings)
