"""The counting functions: `census`, `count`, `cycles` and `connection_matrix`."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Any, Unpack

from rootcount.graph.graph import Graph
from rootcount.patterns.counting import Counting, Weighted
from rootcount.patterns.named import Patterns
from rootcount.patterns.syntax import PatternLike, VertexNames
from rootcount.queries.binding import fitted, has_directions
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
    """Count every connected pattern of up to `order` vertices (3 to 7, by default 5).

    `graph` is a `Graph`, or anything that `read` takes, such as a path or a NetworkX graph. The
    result is a `Counts` table with a column per pattern.

    `per` says what the rows are: "vertex" or "graph", or up to order 6 "edge" or "arc". A copy may
    have further edges among its vertices unless `induced` is true, and only then do the values
    equal ORCA's. `columns` names the only columns to compute. `strict` refuses loops, repeated
    edges, directions and weights instead of dropping them.

    `directed` asks for the patterns with arrows, of order 3 or 4 (the default), per vertex or
    graph. Without it, the names in `columns` decide, or else whether `graph` is a `Graph` that was
    read as directed.

    `typed` gives every vertex and edge of a pattern each of the types that the graph was read
    with. The order is then 3 (the default) or 4, and a column is named by its pattern as text. A
    two-mode graph with no other types goes to order 6, with the columns np1.. or m1...

    `weighted` sums a value over the copies in place of 1: the "product" of their weights, their
    "intensity" (geometric mean) or their "probability". The order is then at most 5, if induced 4,
    and with arrows or types 3.

    The `options` of all counting functions change no count: `threads`, `progress`, `memory`
    (bytes, or text such as "8G"), `checkpoint` (a folder to resume from) and `client` (Dask's).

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
    """Count the copies of a pattern of up to 10 vertices, in all or at each place of its roots.

    `pattern` is text such as "a-b-c-a" or "a->b->c", a name such as "triangle", a list of edges or
    a NetworkX graph. `roots` names some of its vertices, as in "a" or ["a", "c"].

    There is one row without roots, a row per vertex for one root, and a row per tuple with a
    copy for several. The column is "count". A dict of patterns is counted in one pass, and its
    keys name the columns. A pattern with an arrow reads a file or object as directed.
    `roots="each"` gives a column, such as "count@a", for each orbit of a pattern's vertices.

    `graph`, `induced`, `weighted`, `strict` and the `options` are as for `census`. With
    `homomorphisms`, every map that sends edges to edges counts, one-to-one or not, and nothing is
    divided by the pattern's symmetries.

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
    """Count the cycles of each length from 3 to `max_length` (at most 24).

    The result has a column per length. `per` is "graph", "vertex" or "edge". Cycles may have chords
    unless `induced` is true. With `directed`, the default for a `Graph` that was read so, a cycle
    must follow the arcs. The other arguments are as for `census`.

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
    """Count a pattern's copies into a sparse matrix, by where its row and column roots lie.

    `rows` and `cols` name vertices of the pattern. With one each, the entry (u, v) counts the
    copies that have the row root at u and the column root at v. The two may be empty, overlap, and
    repeat a root. With neither, a census column or a `Pattern` has its own roots as the rows. The
    other arguments are as for `count`.

    >>> import networkx as nx, rootcount as rc
    >>> k = rc.connection_matrix(nx.diamond_graph(), "triangle", rows=["a"], cols=["b"])
    >>> k.matrix.toarray().tolist()
    [[0, 1, 1, 0], [1, 0, 2, 1], [1, 2, 0, 1], [0, 1, 1, 0]]
    """
    question = ask_matrix(pattern, rows, cols, Counting.of(induced, weighted))
    return _request(question, graph, strict, options).matrix(Consumer())


def predict(ask: Callable[..., Question], /, **arguments: Any) -> "Estimate":
    """Estimate a call of a counting function. `ask` turns its `arguments` into a question."""
    graph, strict, options = map(arguments.pop, ("graph", "strict", "options"))
    if "directed" in arguments:
        arguments["has_directions"] = has_directions(graph)
    how = {name: arguments.pop(name) for name in Counting._fields if name in arguments}
    return _request(ask(counting=Counting.of(**how), **arguments), graph, strict, options).estimate(
        Consumer()
    )


def _request(question: Question, graph: Any, strict: bool, options: Options) -> CountRequest:
    # Reading can take long, so it waits until all else has been found valid.
    settings = settle(options)
    strict, weighted = as_flag("strict", strict), bool(question.weighted)
    directed = question.directed or None
    # Setting up a bar would be much of a call on a small graph that needs no reading.
    with Progress(settings.progress and not isinstance(graph, Graph)) as bar:
        tick = partial(bar, "Reading")
        host = as_graph(graph, strict=strict, tick=tick, directed=directed, weighted=weighted)
    return CountRequest(fitted(question, host), host, settings)
