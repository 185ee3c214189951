"""A `Graph` as a source, to be read again with other options or beside other graphs."""

import numpy as np

from rootcount.graph.graph import Graph
from rootcount.readers.attributes import of_columns
from rootcount.readers.found import UNNAMED, Found, as_pairs
from rootcount.readers.layout import Layout


def from_graph(graph: Graph, layout: Layout) -> Found:
    """A Graph with its marks, as a pair for each arc and type."""
    marks = graph.marks
    found = Found(graph.labels, graph.edges, graph.directed, parts=graph.parts, names=graph.names)
    found.keeps_directions, found.two_mode = graph.directed, marks.two_mode
    found.sides, found.is_read_again = marks.sides, True
    if layout.options.directed and not graph.directed:
        layout.note(
            None,
            "the Graph has no directions, so each edge is an arc each way. To keep the arrows of "
            "its source, read that with directed=True.",
        )
    if marks.vertex_types is not None:
        found.vertex_types = marks.vertex_attribute or UNNAMED
        types = np.array(marks.vertex_types, object)[marks.vertex_codes]
        found.vertex_data = of_columns({found.vertex_types: types})
    if not graph.directed and marks.typed_arcs is None and marks.weights is None:
        return found

    typed = as_pairs([]) if marks.typed_arcs is None else marks.typed_arcs
    bare = np.setdiff1d(np.flatnonzero(marks.of_arcs(None)), typed[:, 0])
    rows = np.concatenate([typed, np.column_stack([bare, np.full(len(bare), -1)])])
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    arcs, codes = (rows if graph.directed else rows[rows[:, 0] % 2 == 0]).T
    found.pairs = np.column_stack([graph.edges.take(arcs), graph.edges.take(arcs ^ 1)])
    if marks.weights is not None:
        found.weights = marks.weights[arcs]
        # Without its directions, a pair could have two.
        found.keeps_weights = layout.options.directed is not False or not graph.directed
    if marks.edge_types is not None:
        found.edge_types = marks.edge_attribute or UNNAMED
        types = np.array([*marks.edge_types, None], object)[codes]
        found.edge_data = of_columns({found.edge_types: types})
    return found
