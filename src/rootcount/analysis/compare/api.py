"""`compare`: the distance between each two of several graphs.

Takes files, objects or collections, reads and names their graphs, and counts what the chosen
measure needs. Gives a `Comparison`.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Literal, Unpack

from rootcount.analysis.arguments import read_graphs
from rootcount.analysis.compare.measures import MEASURES, Measure
from rootcount.analysis.compare.netdis import NETDIS, Netdis
from rootcount.analysis.compare.result import Comparison
from rootcount.errors import InputError, LimitError
from rootcount.graph.graph import Graph, graph_names, split
from rootcount.readers.dispatch import is_path
from rootcount.readers.inputs import as_graph
from rootcount.readers.objects.recognise import is_collection, listed
from rootcount.readers.sources.files import display_name
from rootcount.run.options import Options, Settings, settle
from rootcount.run.progress import Progress
from rootcount.system.blas import blas_threads
from rootcount.system.memory import Budget
from rootcount.system.notes import gathering, note, shown
from rootcount.system.values import as_flag

#: The memory for one distance, with the temporary arrays.
_BYTES_PER_PAIR = 40
_ALL_MEASURES: dict[str, Measure | Netdis] = {**MEASURES, **NETDIS}


def compare(
    graphs: Any,
    measure: Literal["gcd11", "gcd73", "gcd480", "gdd", "netemd", "netdis3", "netdis4"] = "gcd11",
    *,
    reference: Any = None,
    strict: bool = False,
    **options: Unpack[Options],
) -> Comparison:
    """The distance between each two graphs, from their counts of induced patterns.

    `graphs` is a list of files or objects, a dict that names them, or a collection. Directions and
    types are ignored. `strict` and the `options` are as for `census`. It returns a `Comparison`,
    whose `values` are the square matrix of distances.

    The `measure` is a graphlet correlation distance on 11, 73 or 480 orbits ("gcd11" and so on),
    the graphlet degree distribution distance ("gdd"), "netemd", or Netdis on patterns of 3 or 4
    vertices. Netdis can take a `reference` graph, such as a random one, and then compares how the
    graphs depart from it.

    >>> import networkx as nx, rootcount as rc
    >>> graphs = {"star": nx.star_graph(9), "ring": nx.cycle_graph(9), "hoop": nx.cycle_graph(20)}
    >>> rc.compare(graphs, "gdd").values.round(2).tolist()
    [[0.0, 0.13, 0.13], [0.13, 0.0, 0.0], [0.13, 0.0, 0.0]]
    """
    check_measure(measure, reference)
    if isinstance(graphs, Mapping) and not hasattr(graphs, "edge_index"):
        named = list(graphs.items())
    else:
        sources = enumerate(graphs if is_collection(graphs := listed(graphs)) else [graphs])
        named = [(display_name(s) if is_path(s) else place, s) for place, s in sources]
    return compare_named(named, measure, reference, as_flag("strict", strict), **options)


def check_measure(measure: object, reference: object) -> None:
    if not isinstance(measure, str) or measure not in _ALL_MEASURES:
        is_graph = not isinstance(measure, str) or "." in measure
        hint = "; give the graphs as one list" if is_graph else ""
        known = ", ".join(_ALL_MEASURES)
        raise InputError(f"the measure is one of {known}, not {shown(measure)}{hint}")
    if reference is not None and measure not in NETDIS:
        raise InputError(
            f"{measure} takes no reference graph; use --measure {' or '.join(NETDIS)} (measure=)"
        )


def compare_named(
    named: Sequence[tuple[Any, Any]],
    measure: str,
    reference: Any = None,
    strict: bool = False,
    **options: Unpack[Options],
) -> Comparison:
    """`compare`, for a list of names and sources. A source may be a collection."""
    chosen, settings = _ALL_MEASURES[measure], settle(options)
    baseline = None if reference is None else _reference(reference, strict)
    names, graphs = _members(named, strict, settings)
    _check(names, graphs, chosen)
    needed = _BYTES_PER_PAIR * len(names) ** 2 + sum(chosen.bytes(graph.n) for graph in graphs)
    Budget(settings.memory).require(needed, "this comparison", "compare fewer graphs")
    with blas_threads(settings.threads):
        if isinstance(chosen, Measure):
            signatures = list(chosen.signatures(graphs, settings))
        else:
            signatures = chosen.signatures(graphs, baseline, settings)
            if blank := [n for n, each in zip(names, signatures, strict=True) if not each.any()]:
                note(
                    f"{_graphs_are(blank)} without a connected pattern of {chosen.order} vertices"
                    f"{', or exactly as the reference predicts' if baseline else ''}, where "
                    "Netdis is not defined; it is taken as 0.5, and as 0 between two such graphs"
                )
        with Progress(settings.progress) as progress:
            (tick := partial(progress, "Comparing"))(0.0)
            values = chosen.distances(signatures, tick)
    origins = {id(graph.origin): graph.origin for graph in [*graphs, baseline or graphs[0]]}
    inputs = (path for origin in origins.values() for path in origin.paths)
    return Comparison(names, values, measure, chosen.title, inputs)


def _reference(source: Any, strict: bool) -> Graph:
    graphs = split(as_graph(source, strict=strict))
    if len(graphs) != 1 or not graphs[0].n:
        found = f"a collection of {len(graphs):,}" if len(graphs) != 1 else "one without vertices"
        raise InputError(f"the reference must be one graph, and this is {found}")
    return graphs[0]


def _graphs_are(names: list[Any]) -> str:
    """The subject and verb of a note on these graphs."""
    others = f" and {len(names) - 1:,} more are" if names[1:] else " is"
    return f"graph {shown(names[0])}{others}"


def _members(
    named: Sequence[tuple[Any, Any]], strict: bool, settings: Settings
) -> tuple[list[Any], list[Graph]]:
    """The names and the graphs, with each collection taken apart."""
    if len(named) == 1:
        graph = read_graphs(named[0][1], strict, settings)
        return list(graph_names(graph)), split(graph)
    names, members = list[Any](), list[Graph]()
    with gathering() as notes:
        for name, source in named:
            title = display_name(source) if is_path(source) else f"graph {shown(name)}"
            try:
                with notes.about(title):
                    graph = as_graph(source, strict=strict)
            except (InputError, LimitError) as error:
                if is_path(source):
                    raise
                raise type(error)(f"{title}: {error}") from None
            members += split(graph)
            own = graph_names(graph)
            names += [name] if len(own) == 1 else [f"{name}:{part}" for part in own]
    return _distinct(names), members


def _distinct(names: list[Any]) -> list[Any]:
    """Number the names that repeat, since each also names a column."""
    taken, found = Counter[str](), []
    for name in names:
        while taken[str(name)]:
            taken[str(name)] += 1
            name = f"{name} ({taken[str(name)]})"
        taken[str(name)] = 1
        found.append(name)
    return found


def _check(names: list[Any], graphs: list[Graph], measure: Measure | Netdis) -> None:
    if len(graphs) < 2:
        raise InputError(
            f"compare needs at least two graphs, or a collection of them, and got {len(graphs)}"
        )
    for name, graph in zip(names, graphs, strict=True):
        if not graph.n:
            raise InputError(f"graph {shown(name)} has no vertices, so it has no {measure.title}")
    small = [n for n, g in zip(names, graphs, strict=True) if g.n < measure.order or not g.m]
    if small and isinstance(measure, Measure):  # Netdis has a note of its own.
        note(
            f"{_graphs_are(small)} too small for {measure.title}, which rests on "
            f"connected patterns of up to {measure.order} vertices; such distances say little"
        )
