"""The public functions `read` and `read_all`. Their keywords are the fields of `ReadOptions`."""

import inspect
from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from rootcount.graph.graph import Graph, split
from rootcount.readers.inputs import read_with_state
from rootcount.readers.options import KEYWORDS, ReadOptions

P = ParamSpec("P")
T = TypeVar("T")


def _described(name: str) -> str:
    """A keyword's line in the docstring, with its values if there are only a few."""
    values = KEYWORDS[name].get("metavar", "")
    is_choice = "|" in values and values.islower()
    listed = " or ".join(f'"{value}"' for value in values.split("|"))
    return f"- `{name}`" + (f" ({listed}): " if is_choice else ": ") + str(KEYWORDS[name]["help"])


def _with_keywords_of(
    options: Callable[P, Any],
) -> Callable[[Callable[..., T]], Callable[Concatenate[Any, P], T]]:
    """Show the options as a function's own keywords, to `help`, editors and type checkers."""

    def decorate(function: Any) -> Callable[Concatenate[Any, P], T]:
        own, known = inspect.signature(function), inspect.signature(options).parameters
        keywords = [known[name].replace(kind=inspect.Parameter.KEYWORD_ONLY) for name in KEYWORDS]
        function.__signature__ = own.replace(parameters=[own.parameters["path"], *keywords])
        text = inspect.getdoc(function) or ""
        function.__doc__ = text.replace("{keywords}", "\n".join(map(_described, KEYWORDS)))
        return cast("Callable[Concatenate[Any, P], T]", function)

    return decorate


@_with_keywords_of(ReadOptions)
def read(path: Any, **options: Any) -> Graph:
    """Read a graph, or a collection of graphs, from a file or a Python object.

    Returns a `Graph`. Loops, repeated edges, and any directions and weights that no keyword keeps
    are dropped with a `RootcountWarning`. Raises `AmbiguityError` if the source can be read in
    several ways, listing the keywords for each; `InputError` if it cannot be read; and `LimitError`
    if it is too large.

    `path` is a file's path, "-" for standard input, a NetworkX, igraph or PyTorch Geometric graph,
    an RDKit molecule, a data frame, a matrix, a list of pairs, or a `Graph`. A list or dict of
    these, a folder, a glob, a pandas `groupby` and a stack of matrices are collections. They give
    one `Graph`, in which each member is counted separately.

    {keywords}

    `vertex_types` also takes a dict, a pandas `Series`, or a sequence in the order of the vertices.
    `ends` also takes a pair, `where` a list of conditions that must all hold, `density` a fraction
    such as 0.1, and `window` a `timedelta`. "x[0]" names one column of an attribute.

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
    """Read a collection, such as a folder, and return its graphs as a list of `Graph`.

    It takes the sources and keywords of `read`, and raises the same errors. A source of one graph
    gives a list of one. The graphs of a folder or a glob are sorted by their names.

    >>> read_all({"path": [(1, 2), (2, 3)], "edge": [(1, 2)]})
    [<Graph: 3 vertices, 2 edges>, <Graph: 2 vertices, 1 edge>]
    """
    return split(read(path, **options))
