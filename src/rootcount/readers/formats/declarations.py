"""Collects vertices and edges for the formats that list both, such as GML and GraphML.

NetworkX reads most of them, but it forgets the order and direction in which edges were written,
which is the order of our rows, and it does not say on which line a file is broken.
"""

import html
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.building.values import Values, is_number
from rootcount.graph.labels import written_labels
from rootcount.readers.parsed import Attributes, Parsed, Records, as_pairs
from rootcount.readers.sources.text import Text
from rootcount.system.notes import shown
from rootcount.system.values import as_text

Record = dict[str, str]

_ENTITY = re.compile(r"&(#[0-9]{1,7}|#x[0-9a-fA-F]{1,6}|\w+);")


def unescaped(word: str) -> str:
    """Decode HTML entities such as `&#34;`, which GML and Pajek use for quotes and accents."""
    return _ENTITY.sub(lambda at: html.unescape(at[0]), word) if "&" in word else word


def names_as_labels(text: Text, names: Sequence[str | None]) -> NDArray[Any] | None:
    """Return the vertices' names as labels, or None if some are missing or repeated."""
    given = [name for name in names if name]
    if len(set(given)) == len(names):
        return written_labels(given)
    if given and text.options.labels is None:
        text.state.note("vertex names are missing or repeated, so rows carry the vertices' ids.")
    return None


def note_unused_names(text: Text, labels: NDArray[Any], data: Attributes) -> None:
    """Suggest `--labels` if the labels are serial numbers and an attribute holds names."""
    is_serial = labels.dtype != object or all(
        re.fullmatch(r"n[0-9]+", str(each)) for each in labels
    )
    if text.options.labels is not None or not is_serial:
        return
    for attribute in (name for name in data.names() if name.lower() in ("label", "name")):
        names = [as_text(value) for value in data.get(attribute) or []]
        are_words = not all(map(is_number, names)) and names != labels.tolist()
        if are_words and len(set(names) - {""}) == len(labels):
            way_out = f"For their names, give --labels {attribute}."
            text.state.note(f"rows carry the vertices' ids. {way_out}")
            return


def spelled(names: Iterable[str], *usual: str) -> str | None:
    """Find the first of the `usual` names among `names`, exactly or else in another letter case."""
    names = list(names)
    found = (name for each in usual for name in (each, *names) if name.lower() == each)
    return next((name for name in found if name in names), None)


def weights_among(data: Attributes, *usual: str) -> Values | None:
    name = spelled(data.names(), *usual)
    return None if name is None else data.get(name)


@dataclass
class Declarations:
    """Vertices with ids, and edges between ids, gathered in any order."""

    text: Text
    positions: dict[str, int] = field(default_factory=dict)
    vertex_records: list[Record] = field(default_factory=list)
    edges: list[tuple[str, str, int]] = field(default_factory=list)
    edge_records: list[Record] = field(default_factory=list)
    directed: list[bool] = field(default_factory=list)

    def add_vertex(self, line: int, record: Record) -> None:
        key = record.get("id")
        if key is None and self.text.state.format != "gml":
            raise self.text.error(line, "a node has no id.")
        if key is None:  # No edge can name it, so it is isolated.
            key = record.get("label", "")
            if not key or key in self.positions or is_number(key):
                key = f"node {len(self.positions) + 1}"
        if key in self.positions:
            raise self.text.error(line, f"a second node has the id {shown(key)}.")
        self.positions[key] = len(self.positions)
        self.vertex_records.append(record)

    def add_edge(self, line: int, ends: Sequence[Any], record: Record, directed: bool) -> None:
        if len(ends) < 2 or None in ends:
            raise self.text.error(line, "an edge lacks its source or its target.")
        self.edges.append((ends[0], ends[1], line))
        self.edge_records.append(record)
        self.directed.append(directed)

    def graph(self, names: Sequence[str | None] | None, *weights: str) -> Parsed:
        """Build the graph. `names` label it if they are distinct; `weights` are attribute names."""
        ends: list[int] = []
        for source, target, line in self.edges:
            try:
                ends += self.positions[source], self.positions[target]
            except KeyError as error:
                message = f"an edge names {shown(error.args[0])}, but no node has that id."
                raise self.text.error(line, message) from None
        vertex_data, edge_data = Records(self.vertex_records), Records(self.edge_records)
        labels = None if names is None else names_as_labels(self.text, names)
        labels = written_labels(self.positions) if labels is None else labels
        if names is None:
            note_unused_names(self.text, labels, vertex_data)
        directed = np.array(self.directed, bool)
        return Parsed(
            labels,
            as_pairs(ends),
            directed,
            weights_among(edge_data, *weights),
            vertex_data,
            edge_data,
        )
