"""Reads a TUDataset: one file has the edges of all graphs, and one the graph of each vertex."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.building.values import Values
from rootcount.readers.formats.blocks import NumberBlock, read_block
from rootcount.readers.parsed import Attributes, Lookup, Parsed
from rootcount.readers.sources.files import Source, open_source
from rootcount.readers.sources.text import START, Text, open_text
from rootcount.readers.state import ReadState

_EDGES = "_A.txt"
_OWNERS = "_graph_indicator.txt"

#: The text of the collection's file with this ending, if it has one.
_Files = Callable[[str], Text | None]


def is_tu_archive(source: Source) -> bool:
    owners = source.member.removesuffix(_EDGES) + _OWNERS
    return source.member.endswith(_EDGES) and owners in source.members


def read_tu(path: Path, state: ReadState) -> Parsed:
    # PyTorch Geometric keeps the files in raw/, and the published archives in a folder.
    found = [f for depth in ("", "*/") for f in path.glob(f"{depth}[!.]*{_EDGES}")] or [path]
    if len(found) > 1 or not found[0].name.endswith(_EDGES):
        raise state.error(f"a folder must hold one TU collection, with one NAME{_EDGES}.")

    def files(ending: str) -> Text | None:
        file = found[0].with_name(found[0].name.removesuffix(_EDGES) + ending)
        own = replace(state, name=str(file))
        return open_text(open_source(file, own), own) if file.exists() else None

    return _read(files, state)


def read_tu_archive(source: Source, state: ReadState) -> Parsed:
    def files(ending: str) -> Text | None:
        name = source.member.removesuffix(_EDGES) + ending
        own, unpack = replace(state, name=f"{source.name}, {name}"), source.members.get(name)
        return open_text(replace(source, data=unpack()), own) if unpack else None

    return _read(files, state)


def _read(files: _Files, state: ReadState) -> Parsed:
    def block(ending: str, width: int) -> NumberBlock:
        if (text := files(ending)) is None:
            raise state.error(f"a TU collection needs the file NAME{ending}.")
        return read_block(text, START, width, ",")

    indicator = block(_OWNERS, 1)
    n = len(indicator.values)
    owners = indicator.positions(n, noun="graph")[:, 0]
    edges = block(_EDGES, 2)
    pairs = edges.positions(n, n)
    crossing = owners[pairs[:, 0]] != owners[pairs[:, 1]]
    if crossing.any():
        raise edges.error(int(crossing.argmax()), "this edge joins two different graphs.")

    # Nothing in the format says that a graph's vertices or edges are written together.
    order = np.argsort(owners, kind="stable")
    edge_order = np.argsort(owners[pairs[:, 0]], kind="stable")
    edge_data = _data(files, "edge", edge_order)
    weights = edge_data.get("edge_attributes") if state.options.uses_weights else None
    # Several attributes on a line are parted by commas, which are then no decimal signs.
    is_single = weights is not None and not any("," in cell for cell in weights)
    return Parsed(
        order + 1,
        np.argsort(order)[pairs[edge_order]],
        directed=True,
        vertex_data=_data(files, "node", order),
        weights=weights if is_single else None,
        edge_data=edge_data,
        parts=np.concatenate([[0], np.cumsum(np.bincount(owners))]),
    )


def _data(files: _Files, holder: str, order: NDArray[np.int64]) -> Attributes:
    """The attributes in files with a line for each vertex or edge, such as NAME_node_labels.txt."""
    known = [f"{holder}_labels", f"{holder}_attributes"]

    def get(name: str) -> Values | None:
        name = known[0] if name in ("label", "labels", f"{holder}_label") else name
        if name not in known or (text := files(f"_{name}.txt")) is None:
            return None
        lines = [line.replace(" ", "") for _, line in text.content()]
        if len(lines) != len(order):
            fault = f"expected a line for each of {len(order):,} {holder}s"
            raise text.error(None, f"{fault}, but found {len(lines):,}.")
        return np.array(lines, object)[order]

    return Lookup(lambda: [name for name in known if files(f"_{name}.txt")], get)
