"""What the first comments of KONECT and SNAP say about the table below them."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.raw import arc_keys
from rootcount.readers.attributes import Lookup, Values, as_numbers
from rootcount.readers.found import Found
from rootcount.readers.table.head import Head
from rootcount.readers.table.rows import rows
from rootcount.system.notes import counted

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b\W*(\w*)")
_SNAP = re.compile(r"# (Directed|Undirected) ")


def konect_kind(head: Head) -> str | None:
    """Whether KONECT calls this graph "sym", "asym" or "bip"."""
    match = _comment(head, _KONECT)
    return match[1] if match else None


def as_declared(graph: Found, head: Head) -> Found:
    konect, snap = _comment(head, _KONECT), _comment(head, _SNAP)
    if graph.directed is None and (match := konect or snap) and match[1] != "bip":
        graph.directed = match[1] in ("asym", "Directed")
    has_events = konect and konect[2] in ("unweighted", "positive", "dynamic")
    if (
        has_events
        and graph.weights is not None
        and not head.text.options.given("weight", "edge_types")
    ):
        return _after_removals(graph, as_numbers(graph.weights) == -1, head)
    return graph


def _comment(head: Head, pattern: re.Pattern[str]) -> re.Match[str] | None:
    return next(filter(None, (pattern.match(line) for _, line in head.all_comments)), None)


def _after_removals(graph: Found, removes: NDArray[np.bool_], head: Head) -> Found:
    """The rows that no later one takes back. In a graph without weights, −1 removes an edge."""
    if not removes.any():
        return graph
    keys = arc_keys(graph.pairs, len(graph.labels)) >> (graph.directed is False)
    _, links = np.unique(keys, return_inverse=True)
    # The fourth column, where there is one, says when.
    times = as_numbers([row.cell(3) for row in rows(head.text, head.dialect)][-len(keys) :])
    moments = np.argsort(np.argsort(times, kind="stable"))
    removed = np.full(links.max() + 1, -1)
    np.maximum.at(removed, links[removes], moments[removes])
    stays = moments > removed[links]
    head.text.note(
        None,
        f"in {counted(int(removes.sum()), 'row')}, took −1 as KONECT's mark for removing an edge. "
        "The graph has the edges that are left at the end. To keep every row, give --weight 3.",
    )

    def kept(values: Values | None) -> Values | None:
        return None if values is None else np.asarray(values)[stays]

    data = graph.edge_data
    edge_data = Lookup(data.names, lambda name: kept(data.get(name)))
    return replace(
        graph, pairs=graph.pairs[stays], weights=kept(graph.weights), edge_data=edge_data
    )
