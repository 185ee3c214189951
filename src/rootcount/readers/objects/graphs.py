"""Reads the graph objects of NetworkX, igraph and RDKit, and rootcount's own `Graph`."""

from itertools import chain
from typing import Any

import numpy as np

from rootcount.graph.building.values import Values
from rootcount.graph.graph import Graph
from rootcount.graph.labels import label_array
from rootcount.readers.parsed import (
    UNNAMED,
    Attributes,
    Lookup,
    Parsed,
    Records,
    as_pairs,
    numbered,
    of_columns,
    with_sides,
)
from rootcount.readers.state import ReadState

_ATOM_DATA = {
    "element": lambda atom: atom.GetSymbol(),
    "atomic_number": lambda atom: atom.GetAtomicNum(),
}
_BOND_DATA = {
    "bond": lambda bond: bond.GetBondTypeAsDouble(),
    "bond_type": lambda bond: str(bond.GetBondType()),
}


def from_networkx(graph: Any, state: ReadState) -> Parsed:
    position = {node: index for index, node in enumerate(graph)}
    is_directed = graph.is_directed()
    ends: list[int] = []
    records = []
    # This is the order of `graph.edges`, whose view takes twice as long on a small graph.
    ahead = position.copy()
    for source, neighbours in graph.adjacency():
        tail = position[source]
        for target, data in neighbours.items():
            if target in ahead:
                ends.append(tail)
                ends.append(ahead[target])
                records.append(data)
        if not is_directed:
            del ahead[source]
    pairs = np.fromiter(ends, np.int64, len(ends)).reshape(-1, 2)
    if graph.is_multigraph():
        pairs = pairs.repeat([len(parallel) for parallel in records], axis=0)
        records = [record for parallel in records for record in parallel.values()]
    parsed = Parsed(label_array(position), pairs, is_directed, None, Records(graph.nodes.values()))
    if any(records):
        parsed.edge_data = Records(records)
        parsed.weights = parsed.edge_data.get("weight")
    return _with_marked_sides(parsed, "bipartite") if state.options.two_mode else parsed


def from_igraph(graph: Any, state: ReadState) -> Parsed:
    vertex_data, edge_data = _igraph_data(graph.vs), _igraph_data(graph.es)
    labels = numbered(graph.vcount())
    if state.options.labels is None and (names := vertex_data.get("name")) is not None:
        if len(set(names) - {None}) == len(names):
            labels = label_array(names)
        else:
            state.note("vertex names are missing or repeated, so rows carry indices.")
    pairs = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int64).reshape(-1, 2)
    found = Parsed(
        labels, pairs, graph.is_directed(), edge_data.get("weight"), vertex_data, edge_data
    )
    return _with_marked_sides(found, "type") if state.options.two_mode else found


def _igraph_data(items: Any) -> Attributes:
    return Lookup(items.attributes, lambda x: items[x] if x in items.attributes() else None)


def _with_marked_sides(parsed: Parsed, attribute: str) -> Parsed:
    """Make the graph two-mode if this attribute gives each vertex the side 0 or 1."""
    sides = parsed.vertex_data.get(attribute)
    if sides is None or not all(side in (0, 1) for side in sides):
        return parsed
    return with_sides(parsed, sides)


def from_molecule(molecule: Any, _: ReadState) -> Parsed:
    atoms = [molecule.GetAtomWithIdx(index) for index in range(molecule.GetNumAtoms())]
    bonds = [molecule.GetBondWithIdx(index) for index in range(molecule.GetNumBonds())]
    return Parsed(
        numbered(len(atoms)),
        as_pairs([(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in bonds]),
        directed=False,
        vertex_data=_rdkit_data(atoms, _ATOM_DATA),
        edge_data=_rdkit_data(bonds, _BOND_DATA),
        vertex_types="element",
        edge_types="bond",
    )


def _rdkit_data(items: list[Any], getters: dict[str, Any]) -> Attributes:
    def get(name: str) -> Values | None:
        if name in getters:
            return list(map(getters[name], items))
        values = [item.GetProp(name) if item.HasProp(name) else None for item in items]
        return values if any(values) else None

    return Lookup(lambda: [*getters, *(items[0].GetPropNames() if items else [])], get)


def from_graph(graph: Graph, state: ReadState) -> Parsed:
    """Unpack a `Graph`, so that options can apply again. Each arc and type becomes one pair."""
    marks = graph.marks
    parsed = Parsed(graph.labels, graph.edges, graph.directed, parts=graph.parts, names=graph.names)
    parsed.keeps_directions, parsed.sides, parsed.kind = graph.directed, marks.sides, "graph"
    if state.options.directed and not graph.directed:
        state.note("the Graph was read without directions, so each edge is an arc each way.")
    if marks.vertex_types is not None:
        parsed.vertex_types = marks.vertex_attribute or UNNAMED
        types = np.array(marks.vertex_types, object)[marks.vertex_codes]
        parsed.vertex_data = of_columns({parsed.vertex_types: types})
    if not graph.directed and marks.typed_arcs is None and marks.weights is None:
        return parsed
    typed = as_pairs([]) if marks.typed_arcs is None else marks.typed_arcs
    bare = np.setdiff1d(np.flatnonzero(marks.of_arcs(None)), typed[:, 0])
    rows = np.concatenate([typed, np.column_stack([bare, np.full(len(bare), -1)])])
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    arcs, codes = (rows if graph.directed else rows[rows[:, 0] % 2 == 0]).T
    parsed.pairs = np.column_stack([graph.edges.take(arcs), graph.edges.take(arcs ^ 1)])
    if marks.weights is not None:
        parsed.weights = marks.weights[arcs]
        # Without its directions, a pair could have two.
        is_turned = state.options.directed is False and graph.directed
        parsed.keeps_weights = not is_turned and not state.options.unweighted
    if marks.edge_types is not None:
        parsed.edge_types = marks.edge_attribute or UNNAMED
        types = np.array([*marks.edge_types, None], object)[codes]
        parsed.edge_data = of_columns({parsed.edge_types: types})
    return parsed
