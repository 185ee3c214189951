"""`read` and `read_all`, whose keywords are the fields of `ReadOptions`."""

import inspect
from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from rootcount.graph.graph import Graph, split
from rootcount.readers.inputs import read_with_state
from rootcount.readers.options import KEYWORDS, ReadOptions

P = ParamSpec("P")
T = TypeVar("T")


def _with_keywords_of(
    options: Callable[P, Any],
) -> Callable[[Callable[..., T]], Callable[Concatenate[Any, P], T]]:
    """Show the options as a function's own keywords, to `help`, editors and type checkers."""

    def decorate(function: Any) -> Callable[Concatenate[Any, P], T]:
        own, known = inspect.signature(function), inspect.signature(options).parameters
        keywords = [known[name].replace(kind=inspect.Parameter.KEYWORD_ONLY) for name in KEYWORDS]
        function.__signature__ = own.replace(parameters=[own.parameters["path"], *keywords])
        listed = "".join(f"        {name}: {about['help']}\n" for name, about in KEYWORDS.items())
        function.__doc__ = f"{function.__doc__}\n    Keywords:\n{listed}"
        return cast("Callable[Concatenate[Any, P], T]", function)

    return decorate


@_with_keywords_of(ReadOptions)
def read(path: Any, **options: Any) -> Graph:
    """Read a graph from a file, standard input ("-") or a Python object, or many graphs at once.

    `path` may also be a NetworkX, igraph or PyTorch Geometric graph, an RDKit molecule, a table, a
    matrix, pairs of labels or a Graph. A list or dict of these, a folder, a glob, a `groupby` and a
    stack of matrices are collections, and give one Graph that is counted as such.

    If the source can be read in several ways, an `AmbiguityError` lists them with their keywords.
    Whatever is dropped is told in a `RootcountWarning`. `vertex_types` also takes a dict or a
    sequence, `ends` a pair, `where` a list of conditions, and `window` a timedelta.

    >>> read([("lexA", "recA"), ("recA", "lexA"), ("lexA", "uvrA")], directed=True)
    <Graph: 3 vertices, 2 edges, 3 arcs>
    """
    for name in options.keys() - KEYWORDS.keys():
        raise TypeError(f"read() got an unexpected keyword argument {name!r}")
    checked = ReadOptions(**options)
    is_as_read = isinstance(path, Graph) and checked.directed in (None, path.directed)
    if is_as_read and checked.keywords().keys() <= {"directed", "strict"}:
        return cast("Graph", path)
    return read_with_state(path, checked)[0]


@_with_keywords_of(ReadOptions)
def read_all(path: Any, **options: Any) -> list[Graph]:
    """Read a collection as a list of graphs. A source of one graph gives a list of one.

    >>> read_all({"path": [(1, 2), (2, 3)], "edge": [(1, 2)]})
    [<Graph: 3 vertices, 2 edges>, <Graph: 2 vertices, 1 edge>]
    """
    return split(read(path, **options))
