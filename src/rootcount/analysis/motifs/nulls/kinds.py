"""Which edges may exchange their ends when a graph is rewired.

It takes a graph, and gives each arc a *colour*: a number for its direction, its types and its
tail's side, all of which rewiring must keep. Edges whose two arcs have the same pair of colours are
of one *kind*, and only edges of one kind are switched.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arrays import Ints
from rootcount.graph.graph import Graph
from rootcount.system.notes import counted, shown


def colours_of(graph: Graph, blocks: bool) -> Ints:
    """The colour of each arc, numbered from 0. With `blocks`, vertex types count too."""
    marks, tails = graph.marks, graph.edges.ravel()
    own = marks.of_arcs(None).astype(np.int64)
    if marks.typed_arcs is not None and len(marks.typed_arcs):
        # An arc may have several types. Each round splits the arcs by their next one.
        arcs, codes = marks.typed_arcs.T
        rounds = np.arange(len(arcs)) - np.searchsorted(arcs, arcs)
        for number in range(rounds.max() + 1):
            following = np.zeros_like(own)
            following[arcs[rounds == number]] = codes[rounds == number] + 1
            own = _paired(own, following)
    if marks.sides is not None:
        own = _paired(own, marks.sides[tails])
    if blocks and marks.vertex_codes is not None:
        own = _paired(own, marks.vertex_codes[tails])
    return _paired(own, own.reshape(-1, 2)[:, ::-1].ravel())


def _paired(first: Ints, second: NDArray[Any]) -> Ints:
    """Number the distinct pairs `(first[i], second[i])` from 0, and return each pair's number."""
    keys = first * (int(second.max(initial=0)) + 1) + second
    if keys.max(initial=0) > len(keys):
        return np.unique(keys, return_inverse=True)[1]
    return np.asarray((np.cumsum(np.bincount(keys) > 0) - 1)[keys])


def kind_of(graph: Graph, arc: int, edges: int, blocks: bool) -> str:
    """Describe `edges` edges of this arc's kind for a message, as in "3 mutual pairs"."""
    marks, present = graph.marks, graph.marks.of_arcs(None)
    arc = arc if present[arc] else arc ^ 1
    one_way = not present[arc ^ 1]
    noun = "one-way arc" if one_way else "mutual pair" if graph.directed else "edge"
    words = [counted(edges, noun)]
    if marks.typed_arcs is not None and marks.edge_types is not None:
        (arcs, codes), names = marks.typed_arcs.T, marks.edge_types
        onward, back = (
            " & ".join(shown(names[code]) for code in codes[arcs == each].tolist()) or "none"
            for each in (arc, arc ^ 1)
        )
        words.append(f"of type {onward}")
        if not one_way and onward != back:
            words.append(f"one way and {back} the other")
    tail, head = graph.edges.ravel()[[arc, arc ^ 1]].tolist()
    if blocks and marks.vertex_types is not None and marks.vertex_codes is not None:
        first, second = (shown(marks.vertex_types[marks.vertex_codes[v]]) for v in (tail, head))
        words.append(f"from {first} to {second}" if one_way else f"between {first} and {second}")
    elif one_way and marks.sides is not None:
        words.append(f"from the {'second' if marks.sides[tail] else 'first'} side")
    return " ".join(words)
