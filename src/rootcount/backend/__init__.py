"""The NetworkX backend `rootcount`: the hooks by which NetworkX decides whether to call it.

NetworkX loads this module as the backend, and looks its functions up here by name. They are in
`functions`, which imports NumPy and the engine, and so is loaded only when one of them is called.
"""

from collections.abc import Callable, Mapping, Sequence, Sized
from importlib import import_module
from typing import Any

from _rootcount_networkx import FUNCTIONS

#: Below this many edges, NetworkX mostly finishes in less time than the engine takes to load.
_FEW_EDGES = 1_000
#: The engine counts at all nodes. NetworkX is faster if asked for less than this share of them.
_FEW_NODES = 0.1


def __getattr__(name: str) -> Callable[..., Any]:
    """The backend's function of this name. The engine is imported only when that is called."""
    if name not in FUNCTIONS:
        raise AttributeError(name)
    return lambda *args, **kw: getattr(import_module(f"{__name__}.functions"), name)(*args, **kw)


def can_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    """True, or the reason to decline. The functions decline unsuitable weights themselves."""
    graph = args[0] if args else kwargs["G"]
    if graph.is_multigraph():
        return "rootcount counts in simple graphs"
    if name == "square_clustering" and graph.is_directed():
        return "rootcount has no square clustering with directions"
    return True


def should_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    """True, or the reason why NetworkX is faster. A call that names the backend does not ask."""
    graph = args[0] if args else kwargs["G"]
    nodes = args[1] if args[1:] else kwargs.get("nodes", kwargs.get("nodelist"))
    if nodes is not None and (
        nodes in graph or not isinstance(nodes, Sized) or len(nodes) < _FEW_NODES * len(graph)
    ):
        return "only a few nodes are asked for"
    return graph.number_of_edges() >= _FEW_EDGES or "the graph is small"


def convert_from_nx(graph: Any, *args: Any, **kwargs: Any) -> Any:
    """The graph itself, since each function converts it anew.

    NetworkX would cache a converted graph, and cannot see an edit such as `G[u][v]["weight"] = 2`,
    so later results would be wrong. Detaching our part of its cache also spares the user the
    warning that comes with every hit.
    """
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("rootcount", None)
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result
