"""`compare`: the distance between each two of several graphs.

Takes files, objects or collections, reads and names their graphs, and counts what the chosen
measure needs. Gives a `Comparison`.
"""

import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, Literal, Unpack

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arguments import for_part
from rootcount.analysis.compare.measures import MEASURES, Measure
from rootcount.analysis.compare.netdis import NETDIS, Netdis
from rootcount.analysis.compare.result import Comparison
from rootcount.errors import InputError, LimitError
from rootcount.graph.graph import Graph, graph_names, split, trusted
from rootcount.patterns.counting import INDUCED
from rootcount.queries.question import ask_census
from rootcount.queries.request import CountRequest
from rootcount.readers.inputs import as_graph
from rootcount.readers.objects.recognise import is_collection, listed
from rootcount.readers.sources.files import display_name
from rootcount.run.options import Options, Settings, settle
from rootcount.run.progress import Progress
from rootcount.system.blas import blas_threads
from rootcount.system.memory import Budget
from rootcount.system.notes import gathering, note, shown
from rootcount.system.values import as_flag

#: Small graphs are counted together, until their tables have this many cells.
_BATCH_CELLS = 1 << 21
#: The distances, and the arrays that they are worked out from.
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

    `graphs` is a list of files or objects, a dict that names them, or a collection. Directions
    and types are ignored. Each graph is counted once, with the `options` of `census`.

    The Netdis measures can take a `reference` graph, such as a random one, and then compare how
    the graphs depart from it.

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
        named = [(display_name(s) if _is_path(s) else place, s) for place, s in sources]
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
    chosen, settings = _ALL_MEASURES[measure], settle(options)
    baseline = None if reference is None else _reference(reference, strict)
    names, members = _members(named, strict, settings.progress)
    _check(names, members, chosen)
    needed = _BYTES_PER_PAIR * len(names) ** 2 + sum(chosen.bytes(graph.n) for graph in members)
    Budget(settings.memory).require(needed, "this comparison", "compare fewer graphs")
    with blas_threads(settings.threads):
        signatures = _signatures(names, members, chosen, baseline, settings)
    with blas_threads(settings.threads), Progress(settings.progress) as progress:
        progress("Comparing", 0.0)
        values = chosen.distances(signatures, lambda done: progress("Comparing", done))
    return Comparison(names, values, measure, chosen.title)


def _reference(source: Any, strict: bool) -> Graph:
    graphs = split(as_graph(source, strict=strict))
    if len(graphs) != 1 or not graphs[0].n:
        found = f"a collection of {len(graphs):,}" if len(graphs) != 1 else "one without vertices"
        raise InputError(f"the reference must be one graph, and this is {found}")
    return graphs[0]


def _signatures(
    names: list[Any],
    graphs: list[Graph],
    measure: Measure | Netdis,
    reference: Graph | None,
    settings: Settings,
) -> list[Any]:
    if isinstance(measure, Measure):
        return list(map(measure.signature, _tables(graphs, measure, settings)))
    signatures = measure.signatures(graphs, reference, settings)
    if blank := [name for name, each in zip(names, signatures, strict=True) if not each.any()]:
        note(
            f"{_graphs_are(blank)} without a connected pattern of {measure.order} vertices"
            f"{'' if reference is None else ', or exactly as the reference predicts'}, where "
            "Netdis is not defined; it is taken as 0.5, and as 0 between two such graphs"
        )
    return signatures


def _graphs_are(names: list[Any]) -> str:
    """The subject and verb of a note on these graphs."""
    others = f" and {len(names) - 1:,} more are" if names[1:] else " is"
    return f"graph {shown(names[0])}{others}"


def _is_path(source: object) -> bool:
    return isinstance(source, str | os.PathLike)


def _members(
    named: Sequence[tuple[Any, Any]], strict: bool, progress: bool
) -> tuple[list[Any], list[Graph]]:
    """The names and the graphs, with each collection taken apart."""
    if len(named) == 1:
        with Progress(progress) as bar:
            graph = as_graph(named[0][1], strict=strict, tick=partial(bar, "Reading"))
        return list(graph_names(graph)), split(graph)
    names: list[Any] = []
    members: list[Graph] = []
    with gathering() as notes:
        for name, source in named:
            title = display_name(source) if _is_path(source) else f"graph {shown(name)}"
            try:
                with notes.about(title):
                    graph = as_graph(source, strict=strict)
            except (InputError, LimitError) as error:
                if _is_path(source):
                    raise
                raise type(error)(f"{title}: {error}") from None
            members += split(graph)
            own = graph_names(graph)
            names += [name] if len(own) == 1 else [f"{name}:{part}" for part in own]
    return _distinct(names), members


def _distinct(names: list[Any]) -> list[Any]:
    """A name is a column too, so one that repeats gets a number."""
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


def _tables(graphs: list[Graph], measure: Measure, settings: Settings) -> Iterator[NDArray[Any]]:
    """For each graph, its counts with a row per orbit."""
    question = ask_census(None, "vertex", INDUCED, [f"o{orbit}" for orbit in measure.orbits])
    batches = list(_batches(graphs, _BATCH_CELLS // len(measure.orbits)))
    # One count shows its own progress.
    with Progress(settings.progress and len(batches) > 1) as progress:
        settings = settings._replace(progress=settings.progress and len(batches) == 1)
        for number, batch in enumerate(batches):
            progress("Counting", number / len(batches))
            starts = np.cumsum([0, *(graph.n for graph in batch)])
            edges = np.concatenate([g.edges + s for g, s in zip(batch, starts, strict=False)])
            union = trusted(np.arange(starts[-1], dtype=np.int64), edges)
            table = CountRequest(question, union, for_part(settings, number)).counts().values.T
            yield from np.split(table, starts[1:-1], axis=1)


def _batches(graphs: Sequence[Graph], vertices: int) -> Iterator[Sequence[Graph]]:
    start = size = 0
    for stop, graph in enumerate(graphs):
        if size and size + graph.n > vertices:
            yield graphs[start:stop]
            start, size = stop, 0
        size += graph.n
    yield graphs[start:]
